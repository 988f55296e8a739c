using EdgeBci.Device.Ports;

namespace EdgeBci.Simulator;

/// <summary>A pin with nothing on it but its level: an LED, a buzzer, an output or a button.</summary>
internal sealed class SimulatedPin : IOutputPin, IInputPin
{
    private const int HighestPiPin = 27;

    public bool IsActive { get; set; }

    /// <summary>How many times it has been turned on.</summary>
    public int Activations { get; private set; }

    /// <summary>A simulated board has the pins of a Raspberry Pi's header.</summary>
    public static IOutputPin? Open(int pin) => pin <= HighestPiPin ? new SimulatedPin() : null;

    public void Write(bool active)
    {
        Activations += active && !IsActive ? 1 : 0;
        IsActive = active;
    }

    public void Wait(int microseconds)
    {
    }
}
