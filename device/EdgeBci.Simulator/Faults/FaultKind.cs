namespace EdgeBci.Simulator.Faults;

/// <summary>What can go wrong between scalp and runtime. Each says what its <see cref="Fault.Size"/> means.</summary>
internal enum FaultKind
{
    /// <summary>Held at full scale.</summary>
    Rail,

    /// <summary>Held at the value that it had.</summary>
    Flat,

    /// <summary>White noise; microvolts RMS.</summary>
    Noise,

    /// <summary>A 12 ms pulse at the start, and every second until the end if there is one; microvolts.</summary>
    Spike,

    /// <summary>An added offset; microvolts.</summary>
    Step,

    /// <summary>A factor on everything, the offset included.</summary>
    Gain,

    /// <summary>Shorted to another electrode: both give their mean.</summary>
    Bridge,

    /// <summary>Noise from about 20 Hz up; microvolts RMS.</summary>
    Muscle,

    /// <summary>Frames are lost.</summary>
    Gap,

    /// <summary>Off the head: railed, and flagged by the amplifier's lead-off detector.</summary>
    Off,

    /// <summary>Barely touching: flagged as lead-off, with mains and noise in place of EEG; microvolts of mains.</summary>
    LeadOff,

    /// <summary>The source finds that frames do not come at the declared rate.</summary>
    WrongRate,

    /// <summary>Nobody wears it: independent white noise in place of the signal, and no flags; microvolts RMS.</summary>
    NoWearer,

    /// <summary>The same with pink noise.</summary>
    NoWearerPink,

    /// <summary>Two leads are exchanged.</summary>
    Swap,

    /// <summary>Added hum, shaped by <see cref="Fault.Hum"/>; peak microvolts on a typical channel.</summary>
    Mains,

    /// <summary>Single frames are lost at random; their share, up to 1.</summary>
    Lost,
}
