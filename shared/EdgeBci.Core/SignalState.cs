namespace EdgeBci.Core;

/// <summary>Why a channel, or a decision, is not to be trusted. The numbers are part of the protocol.</summary>
internal enum SignalState
{
    Ok = 0,
    Settling = 1,
    Railed = 2,
    Flat = 3,
    LeadOff = 4,
    Noisy = 5,
    Bridged = 6,
    Spike = 7,
    Muscle = 8,
    Gap = 9,
    WrongRate = 10,
    TooFewChannels = 11,
}
