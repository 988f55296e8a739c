namespace EdgeBci.Device.Ads1299;

/// <summary>What a board does with the bias electrode.</summary>
internal enum BiasDrive
{
    Off = 0,

    /// <summary>The first chip drives it against the common mode of its electrodes.</summary>
    Loop = 1,

    /// <summary>
    /// As PiEEG's own programs set each chip: the amplifier holds mid-supply and senses no channel, and the chip's GPIO pins are
    /// outputs with only GPIO4 high.
    /// </summary>
    PiEeg = 2,
}
