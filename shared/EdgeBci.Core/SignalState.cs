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

    /// <summary>From format 2: the channels share no signal, so they are not on a head.</summary>
    NoWearer = 12,

    /// <summary>From format 2: the signal does not fit the model. Leads are swapped, or a calibration is due.</summary>
    Mismatch = 13,

    /// <summary>From format 2: mains hum that is too strong to remove.</summary>
    Mains = 14,
}
