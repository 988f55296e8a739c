namespace EdgeBci.Device.Ads1299;

/// <summary>How a board joins its electrodes to the chip.</summary>
internal enum ReferenceWiring
{
    /// <summary>Electrodes on the P pins, the reference on SRB1.</summary>
    Srb1 = 0,

    /// <summary>Electrodes on the N pins, the reference on SRB2. Channels read reference minus electrode.</summary>
    Srb2 = 1,

    /// <summary>Each channel has its own pair of pins.</summary>
    Bipolar = 2,
}
