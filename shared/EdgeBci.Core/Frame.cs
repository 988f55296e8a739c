namespace EdgeBci.Core;

/// <summary>
/// One sample of every channel, with what only its source can know. Sources refill one instance.
/// The members are fields because an interpreter pays for every call.
/// </summary>
internal sealed class Frame(int channels)
{
    /// <summary>A count at the ADS1299's gain of 24: 4.5 V / 24 / 2^23.</summary>
    public const double MicrovoltsPerCount = 4.5e6 / 24 / 8388608;

    /// <summary>Always at the scale of gain 24, whatever gain the amplifier has.</summary>
    public readonly int[] Counts = new int[channels];

    /// <summary>Bit c: channel c is at the end of its source's range.</summary>
    public long Railed;

    /// <summary>Bit c: the amplifier finds electrode c off the skin.</summary>
    public long LeadOff;

    public FrameMarks Marks;
}
