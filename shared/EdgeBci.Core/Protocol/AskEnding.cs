namespace EdgeBci.Core.Protocol;

/// <summary>What has become of an ask on a device. The first three are those of <see cref="AskState"/>.</summary>
internal enum AskEnding
{
    Open = 1,
    Answered = 2,
    Unsure = 3,

    /// <summary>The device stopped classifying before the time was up.</summary>
    NoSignal = 4,

    /// <summary>Another ask or another model took its place, or its host withdrew it.</summary>
    Interrupted = 5,
}
