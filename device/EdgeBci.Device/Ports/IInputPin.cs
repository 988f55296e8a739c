namespace EdgeBci.Device.Ports;

/// <summary>A line that is asserted or not. The adapter knows which level means what.</summary>
internal interface IInputPin
{
    /// <summary>Data is ready, or the button is down.</summary>
    bool IsActive { get; }

    /// <summary>
    /// Sleeps until the line is active, for this long at most. A host that cannot sleep so briefly returns at once.
    /// </summary>
    void Wait(int microseconds);
}
