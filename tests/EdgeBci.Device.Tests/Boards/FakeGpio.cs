using System.Device.Gpio;
using EdgeBci.Simulator.Ads1299;

namespace EdgeBci.Device.Tests.Boards;

/// <summary>A Pi's header, with a simulated board's DRDY on one line.</summary>
internal sealed class FakeGpio(SimulatedBoard board, int dataReadyPin) : GpioDriver
{
    private readonly Dictionary<int, PinChangeEventHandler> _callbacks = [];

    public Dictionary<int, PinMode> Modes { get; } = [];

    public Dictionary<int, PinValue> Levels { get; } = [];

    public HashSet<int> Busy { get; } = [];

    protected override int PinCount => 54;

    /// <summary>As with libgpiod 2 after an interrupted system call: levels can be read, but no event comes.</summary>
    public bool ObserversHaveDied { get; set; }

    public void Edge(int pin, PinEventTypes edge)
    {
        Levels[pin] = edge == PinEventTypes.Rising;
        if (!ObserversHaveDied)
        {
            _callbacks.GetValueOrDefault(pin)?.Invoke(this, new PinValueChangedEventArgs(edge, pin));
        }
    }

    // Simulated time passes while DRDY is high, and its edge then wakes the reader.
    protected override PinValue Read(int pinNumber)
    {
        if (pinNumber != dataReadyPin || board.IsActive)
        {
            return pinNumber == dataReadyPin ? PinValue.Low : Levels.GetValueOrDefault(pinNumber, PinValue.High);
        }

        board.Wait(10_000);
        Edge(pinNumber, PinEventTypes.Falling);
        return PinValue.High;
    }

    protected override void Write(int pinNumber, PinValue value) => Levels[pinNumber] = value;

    protected override void OpenPin(int pinNumber) =>
        Modes.Add(pinNumber, Busy.Contains(pinNumber) ? throw new IOException("Device or resource busy") : PinMode.Input);

    protected override void ClosePin(int pinNumber) => Modes.Remove(pinNumber);

    protected override void SetPinMode(int pinNumber, PinMode mode) => Modes[pinNumber] = mode;

    protected override PinMode GetPinMode(int pinNumber) => Modes[pinNumber];

    protected override bool IsPinModeSupported(int pinNumber, PinMode mode) => true;

    protected override WaitForEventResult WaitForEvent(
        int pinNumber, PinEventTypes eventTypes, CancellationToken cancellationToken) =>
        throw new NotSupportedException("On a Pi each such wait starts a thread.");

    protected override void AddCallbackForPinValueChangedEvent(
        int pinNumber, PinEventTypes eventTypes, PinChangeEventHandler callback) =>
        _callbacks.Add(pinNumber, callback);

    protected override void RemoveCallbackForPinValueChangedEvent(int pinNumber, PinChangeEventHandler callback) =>
        _callbacks.Remove(pinNumber);
}
