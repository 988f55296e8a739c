namespace EdgeBci;

/// <summary>How to reach a device.</summary>
public sealed class DeviceOptions
{
    /// <summary>The speed of a serial port. By default, that of the firmware.</summary>
    public int? Baud { get; init; }

    /// <summary>How long the device may be silent before it counts as lost. By default 5 s, and more while ssh logs in.</summary>
    public TimeSpan? Timeout { get; init; }
}
