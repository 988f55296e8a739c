namespace EdgeBci.Device.Ports;

/// <summary>How a piece of sliced or background work stands.</summary>
internal enum Progress
{
    /// <summary>A slice was done, and more can be done at once.</summary>
    Working,

    /// <summary>It waits for something else: a disk, or the amplifier.</summary>
    Waiting,
    Done,
    Failed,
}
