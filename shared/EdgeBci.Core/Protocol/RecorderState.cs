namespace EdgeBci.Core.Protocol;

internal enum RecorderState
{
    /// <summary>This kind of device has no flight recorder.</summary>
    Absent = 0,
    Off = 1,
    On = 2,

    /// <summary>The disk is full or failing. The recorder tries again when the settings are next written, or at boot.</summary>
    Stopped = 3,
}
