namespace EdgeBci.Device.Amplifiers;

/// <summary>The voltage that the ADS1299's 6 nA square wave at 31.25 Hz makes across an electrode.</summary>
internal static class ImpedanceTone
{
    /// <summary>
    /// The fundamental's peak across 1 MOhm: 4/pi times 6 mV, times the gain at 31.25 Hz of the chip's sinc-cubed filter. A
    /// Daisy's 125 Hz is the mean of pairs at 250 Hz, which costs another cos(pi/8).
    /// </summary>
    private static int CountsPerMegaohm(int rate) => rate switch
    {
        125 => 292_216,
        250 => 316_293,
        500 => 335_249,
        _ => 340_139,
    };

    public static int Ohms(int toneCounts, int rate, int seriesOhms)
    {
        int ohms = (int)((long)toneCounts * 1_000_000 / CountsPerMegaohm(rate)) - seriesOhms;
        return ohms < 0 ? 0 : ohms;
    }
}
