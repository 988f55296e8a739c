using EdgeBci.Device.Amplifiers;

namespace EdgeBci.Device.Ads1299;

/// <summary>What a board fixes. There is no setting for the lead-off current: on a person it is 6 nA, always.</summary>
internal sealed class Ads1299Settings
{
    /// <summary>4, 6 or 8 with one chip; a second chip has the same number.</summary>
    public int ChannelsPerChip { get; set; } = 8;

    public DataRate Rate { get; set; } = DataRate.Sps250;

    public ReferenceWiring Reference { get; set; } = ReferenceWiring.Srb1;

    public BiasDrive Bias { get; set; } = BiasDrive.Loop;

    /// <summary>A direct current pulls an open electrode to a rail, where a comparator flags it.</summary>
    public bool LeadOff { get; set; } = true;

    /// <summary>The second chip runs on the clock that the first puts out.</summary>
    public bool SharedClock { get; set; }

    /// <summary>The protection resistors in an electrode's path, which an impedance reading leaves out.</summary>
    public int SeriesOhms { get; set; }

    /// <summary>Where the status word has the lead-off bits of the inputs that carry the electrodes.</summary>
    public int LeadOffShift => Reference == ReferenceWiring.Srb2 ? 4 : 12;

    /// <summary>The channels whose lead-off bits mean something.</summary>
    public int Watched(AmplifierInput input, long used, int channels) =>
        input == AmplifierInput.Electrodes && LeadOff ? (int)used & ((1 << channels) - 1) : 0;
}
