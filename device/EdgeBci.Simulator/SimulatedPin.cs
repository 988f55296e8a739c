using EdgeBci.Device.Ports;

namespace EdgeBci.Simulator;

/// <summary>A pin with nothing on it but its level: an LED, a buzzer, an output or a button.</summary>
internal sealed class SimulatedPin : IOutputPin, IInputPin
{
    public const int HighestPiPin = 27;

    public bool IsActive { get; set; }

    /// <summary>A short circuit: the level that it keeps, whatever is written.</summary>
    public bool? Stuck { get; private init; }

    /// <summary>How many times it has been turned on.</summary>
    public int Activations { get; private set; }

    /// <summary>A simulated board has the pins of a Raspberry Pi's header.</summary>
    public static IOutputPin? Open(int pin, bool? stuck = null) =>
        pin <= HighestPiPin ? new SimulatedPin { Stuck = stuck, IsActive = stuck ?? false } : null;

    public void Write(bool active)
    {
        active = Stuck ?? active;
        Activations += active && !IsActive ? 1 : 0;
        IsActive = active;
    }

    public void Wait(int microseconds)
    {
    }
}
