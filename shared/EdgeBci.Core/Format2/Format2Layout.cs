using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>The sections, number formats and limits of a format 2 image.</summary>
internal static class Format2Layout
{
    public const int Version = 2;

    public const int SignalSection = 1;
    public const int ReadoutSection = 2;
    public const int BandSection = 3;
    public const int CommandSection = 4;
    public const int ConfidenceSection = 5;

    /// <summary>
    /// Fraction bits: of correlations, of the predictor's taps, of a channel's level in counts, and of filters.
    /// </summary>
    public const int CorrelationBits = 26, PredictorBits = 16, LevelBits = 12, FilterBits = 14;

    /// <summary>
    /// 2^-13 is added to each eigenvalue of a correlation matrix before it is whitened, which bounds the whitener.
    /// </summary>
    public const int RidgeBits = 13;

    public const int MaxBands = 9;
    public const int MinHop = 12;
    public const int MaxHop = 64;
    public const int MaxHalvings = 7;
    public const int MaxTaps = 1024;

    /// <summary>The largest channel level: 1.5 mV, in counts Q12.</summary>
    public const int MaxLevel = 1 << 28;

    /// <summary>The largest weight, bias or gain: 4,096, in Q16.</summary>
    public const int MaxWeight = 1 << 28;

    /// <summary>The most that the sizes of a filter's coefficients add up to, which keeps its sums within 62 bits.</summary>
    public const int MaxCoefficientSum = 1 << 30;

    /// <summary>Reads 32-bit values, and clears <paramref name="valid"/> unless all lie within a range.</summary>
    public static int[] Read(ByteReader reader, int count, int least, int most, ref bool valid)
    {
        int[] values = new int[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = Read(reader, least, most, ref valid);
        }

        return values;
    }

    public static int Read(ByteReader reader, int least, int most, ref bool valid)
    {
        int value = reader.Int32();
        valid &= value >= least && value <= most;
        return value;
    }

    /// <summary>Reads a filter's coefficients, and clears <paramref name="valid"/> if they could overflow a sum.</summary>
    public static int[] ReadCoefficients(ByteReader reader, int count, ref bool valid)
    {
        int[] values = new int[count];
        long size = 0;
        for (int i = 0; i < count; i++)
        {
            size += Fixed.Abs(values[i] = reader.Int32());
        }

        valid &= size <= MaxCoefficientSum;
        return values;
    }
}
