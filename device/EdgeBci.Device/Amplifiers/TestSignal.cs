namespace EdgeBci.Device.Amplifiers;

/// <summary>The ADS1299's internal square wave, as every amplifier here selects it (TI SBAS499C, 9.3.1.1).</summary>
internal static class TestSignal
{
    /// <summary>Twice 1.875 mV, to within 2%. The levels may share an offset.</summary>
    public const int PeakToPeakCounts = 167772;

    /// <summary>It comes from the clock that times the samples, so the count is exact: 128 at 250 Hz.</summary>
    public static int HalfPeriodFrames(int rate) => rate * 64 / 125;
}
