using System.Device.Gpio;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Linux.Boards;

/// <summary>
/// The GPIO chip that a board's pins are on. It is opened when a pin is first needed, since a Cyton may need none.
/// </summary>
internal sealed class GpioHeader(IHardware hardware, string? label) : IDisposable
{
    // Pi 5, Pi 4, and the earlier models. The chip's number differs between models and between kernels.
    private static readonly string[] PiLabels = ["pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835"];

    private readonly Stack<IDisposable> _opened = new();
    private GpioController? _controller;

    public IOutputPin Output(int pin, string job, bool activeLow = false) =>
        Claim(pin, job, gpio => new OutputLine(gpio.OpenPin(pin, PinMode.Output, activeLow), activeLow));

    public IInputPin DataReady(int pin) => Claim(pin, "DRDY", gpio => Own(new DataReadyLine(gpio, pin)));

    /// <summary>
    /// A switch to ground, which the device loop debounces. Its level is read: edges miss a button that is down at boot, and
    /// with libgpiod 2 the library's events stop for good after an interrupted system call.
    /// </summary>
    public IInputPin Button(int pin) => Claim(pin, "the button", gpio => new ButtonLine(gpio.OpenPulledUp(pin)));

    public void Dispose()
    {
        while (_opened.TryPop(out IDisposable? part))
        {
            part.Dispose();
        }
    }

    private T Own<T>(T part)
        where T : IDisposable
    {
        _opened.Push(part);
        return part;
    }

    private T Claim<T>(int pin, string job, Func<GpioController, T> open)
    {
        GpioController gpio = _controller ??= Own(OpenChip());
        if (pin >= gpio.PinCount)
        {
            throw new BoardException(
                $"GPIO {pin}, for {job}, does not exist: the chip has {gpio.PinCount} lines. Use BCM numbers.")
            {
                IsBadInput = true,
            };
        }

        try
        {
            return open(gpio);
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or ArgumentException)
        {
            throw new BoardException(
                $"GPIO {pin}, for {job}, is busy. 'gpioinfo' shows what holds it. If that is another edgebci-device, run "
                + $"'sudo systemctl stop edgebci-device'; if it is an overlay, remove that from config.txt. ({error.Message})",
                error);
        }
    }

    private GpioController OpenChip()
    {
        try
        {
            return new GpioController(hardware.OpenGpio(Find(hardware.GpioChips()).Id));
        }
        catch (Exception error) when (error is UnauthorizedAccessException or DllNotFoundException or IOException)
        {
            throw new BoardException(
                error switch
                {
                    UnauthorizedAccessException =>
                        "Permission denied on /dev/gpiochip*. Run 'sudo adduser $USER gpio' and log in again.",
                    DllNotFoundException => "libgpiod is not installed. Run 'sudo apt install gpiod'.",
                    _ => $"The GPIO chip cannot be opened. Check that 'gpiodetect' lists it. ({error.Message})",
                },
                error);
        }
    }

    private GpioChipInfo Find(IList<GpioChipInfo> chips) =>
        chips.FirstOrDefault(chip => label == null ? PiLabels.Contains(chip.Label) : chip.Label == label)
        ?? throw new BoardException(chips.Count == 0
            ? "This machine has no GPIO chip. Run this on the Pi, or use --board sim or --board cyton:PORT."
            : $"No GPIO chip is {label ?? "a Raspberry Pi's header"}. Set \"gpioChip\" in a settings file to one of "
                + $"{string.Join(", ", chips.Select(chip => chip.Label).Distinct())}.");

    private sealed class OutputLine(GpioPin pin, bool activeLow) : IOutputPin, IInputPin
    {
        public bool IsActive => (pin.Read() == PinValue.High) != activeLow;

        public void Write(bool active) => pin.Write(active != activeLow);

        public void Wait(int microseconds)
        {
        }
    }

    private sealed class ButtonLine(GpioPin pin) : IInputPin
    {
        public bool IsActive => pin.Read() == PinValue.Low;

        public void Wait(int microseconds)
        {
        }
    }
}
