using System.Device.Spi;
using EdgeBci.Device.Ads1299;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Hosting.Cyton;
using EdgeBci.Device.Ports;
using Iot.Device.Buzzer;

namespace EdgeBci.Device.Linux.Boards;

/// <summary>
/// A real board, opened. What the operating system refuses is a <see cref="BoardException"/>. What is wrong with the amplifier is
/// its <see cref="IFrameSource.Fault"/>, so that the device stays up to say so.
/// </summary>
internal sealed class Board : IDisposable
{
    private const int FirstHeaderPin = 2;
    private const int LastHeaderPin = 27;

    // The loudest tone of the usual piezo discs.
    private const int BuzzerHertz = 2700;

    private readonly BoardProfile _profile;
    private readonly IHardware _hardware;
    private readonly GpioHeader _header;
    private readonly List<IDisposable> _opened = [];

    public Board(BoardProfile profile, IHardware hardware)
    {
        _profile = profile;
        _hardware = hardware;
        _header = new GpioHeader(hardware, profile.GpioChip);
        try
        {
            Amplifier = profile.Port == null
                ? OpenAds1299()
                : Own(CytonAmplifier.Connect(new CytonSerialPort(profile.Port), Clock, profile.HasDaisy ? 16 : 8));
            Led = Output(profile.LedPin, "the LED");
            Buzzer = profile.BuzzerPwmChannel is { } channel ? OpenPiezo(channel) : Output(profile.BuzzerPin, "the buzzer");
            Button = profile.ButtonPin is { } pin ? _header.Button(pin) : null;
        }
        catch (BoardException)
        {
            Dispose();
            throw;
        }
    }

    public string Name => _profile.Name;

    public IAmplifier Amplifier { get; }

    public IClock Clock => _hardware.Clock;

    public string[] Electrodes => DefaultMontage.For(Amplifier.Channels);

    public IOutputPin? Led { get; }

    public IOutputPin? Buzzer { get; }

    public IInputPin? Button { get; }

    /// <param name="board">As <see cref="BoardProfile.Find"/> takes it.</param>
    public static Board Open(string board) => new(BoardProfile.Find(board), new LinuxHardware());

    /// <summary>A command output, which is off. Null for a pin that the board uses, lacks or cannot get.</summary>
    public IOutputPin? OpenOutput(int pin)
    {
        bool onSpi = _profile.Port == null
            && (_profile.SpiBus == 0 ? pin is >= 7 and <= 11 : _profile.SpiBus == 1 && pin is >= 16 and <= 21);
        if (_profile.Pins.Contains(pin) || (_profile.GpioChip == null && (onSpi || pin is < FirstHeaderPin or > LastHeaderPin)))
        {
            return null;
        }

        try
        {
            return _header.Output(pin, "an output");
        }
        catch (BoardException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        _opened.ForEach(part => part.Dispose());
        _header.Dispose();
    }

    private Ads1299Amplifier OpenAds1299()
    {
        BoardProfile profile = _profile;
        SpiPort first = OpenSpi(profile.ChipSelect, profile.ChipSelectPin);
        var wiring = new Ads1299Wiring(first, _header.DataReady(profile.DataReadyPin!.Value))
        {
            SecondSpi = profile.SecondChipSelect is { } second ? OpenSpi(second, profile.SecondChipSelectPin) : null,
        };

        // The driver uses opcodes. These lines only have to be held inactive.
        Output(profile.StartPin, "START");
        Output(profile.PowerDownPin, "PWDN", activeLow: true);
        Output(profile.ResetPin, "RESET", activeLow: true);
        return new Ads1299Amplifier(wiring, profile.ChipSettings, Clock);
    }

    private SpiPort OpenSpi(int chipSelect, int? pin)
    {
        SpiDevice device = Own(SpiPort.Open(_hardware, _profile.SpiBus, chipSelect, _profile.SpiHertz));
        return new SpiPort(device, Output(pin, "a chip select", activeLow: true));
    }

    // The library's software PWM keeps a core busy even in silence, so a piezo needs a hardware channel.
    private Piezo OpenPiezo(int channel)
    {
        try
        {
            return new Piezo(Own(new Buzzer(_hardware.OpenPwm(_profile.BuzzerPwmChip, channel))));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BoardException(
                $"PWM channel {channel} cannot be opened. Add dtoverlay=pwm to config.txt and reboot. ({error.Message})",
                error);
        }
    }

    private IOutputPin? Output(int? pin, string job, bool activeLow = false) =>
        pin is { } number ? _header.Output(number, job, activeLow) : null;

    private T Own<T>(T part)
        where T : IDisposable
    {
        _opened.Add(part);
        return part;
    }

    private sealed class Piezo(Buzzer buzzer) : IOutputPin
    {
        public void Write(bool active)
        {
            if (active)
            {
                buzzer.StartPlaying(BuzzerHertz);
            }
            else
            {
                buzzer.StopPlaying();
            }
        }
    }
}
