namespace EdgeBci;

/// <summary>Why a channel, or a decision, is not to be trusted. Later versions may add reasons.</summary>
public enum SignalState
{
    /// <summary>Nothing is wrong.</summary>
    Ok = 0,

    /// <summary>The filters have not yet settled after a start or a fault.</summary>
    Settling = 1,

    /// <summary>The signal is at the end of the amplifier's range.</summary>
    Railed = 2,

    /// <summary>There is no signal.</summary>
    Flat = 3,

    /// <summary>The amplifier finds an electrode off the skin.</summary>
    LeadOff = 4,

    /// <summary>The signal is far stronger than at calibration.</summary>
    Noisy = 5,

    /// <summary>Two electrodes carry the same signal.</summary>
    Bridged = 6,

    /// <summary>There was a sudden jump.</summary>
    Spike = 7,

    /// <summary>There was a burst of muscle activity.</summary>
    Muscle = 8,

    /// <summary>Frames were lost.</summary>
    Gap = 9,

    /// <summary>Frames do not come at the model's rate.</summary>
    WrongRate = 10,

    /// <summary>Too many channels are unusable to carry on.</summary>
    TooFewChannels = 11,

    /// <summary>The electrodes share no signal, so nobody wears them.</summary>
    NoWearer = 12,

    /// <summary>The signal does not fit the model: leads are swapped, or a new calibration is due.</summary>
    Mismatch = 13,

    /// <summary>Mains hum is too strong to remove.</summary>
    Mains = 14,
}
