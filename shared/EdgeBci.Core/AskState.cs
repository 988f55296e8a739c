namespace EdgeBci.Core;

/// <summary>Where an ask stands at a decision. The numbers are part of the protocol.</summary>
internal enum AskState
{
    None = 0,
    Open = 1,

    /// <summary>It ends here, with the confidence that was asked for.</summary>
    Answered = 2,

    /// <summary>It ends here because its time is up: the signal was bad or unclear.</summary>
    Unsure = 3,
}
