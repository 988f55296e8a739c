using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// What a model holds of one band. Matrices are blocks as wide as the padded channels, unless they say otherwise.
/// </summary>
internal sealed class BandConstants
{
    public readonly int LowMilliHz, HighMilliHz;

    /// <summary>g, a1 and a2 of the band-pass's two sections, Q24. Together they turn counts into counts Q4.</summary>
    public readonly int[] Sections;

    /// <summary>Each channel's standard deviation in the calibration, counts Q12.</summary>
    public readonly int[] Levels;

    /// <summary>The channels' correlations in the calibration, Q26. Padding is uncorrelated.</summary>
    public readonly int[] Correlation;

    public readonly int FilterCount;

    /// <summary>
    /// Columns of a projection: one for each whitened channel, one for each filter, and padding after each group.
    /// </summary>
    public readonly int Outputs;

    /// <summary>
    /// [I | F'], <see cref="Outputs"/> wide: F has a filter of unit length in each row, in the whitened space, Q14.
    /// </summary>
    public readonly int[] Basis;

    /// <summary>For each read-out, a weight for each filter, Q16.</summary>
    public readonly int[][] Weights;

    public BandConstants(ByteReader reader, int channels, int readouts, ref bool valid)
    {
        const int One = 1 << Format2Layout.CorrelationBits;
        int width = BlockKernels.Padded(channels);
        LowMilliHz = Format2Layout.Read(reader, 0, int.MaxValue, ref valid);
        HighMilliHz = Format2Layout.Read(reader, LowMilliHz, int.MaxValue, ref valid);
        Sections = Format2Layout.ReadCoefficients(reader, 6, ref valid);
        valid &= IsStable(Sections[1], Sections[2]) && IsStable(Sections[4], Sections[5]);
        Levels = Format2Layout.Read(reader, channels, 1 << 8, Format2Layout.MaxLevel, ref valid);
        Correlation = new int[width * width];
        for (int i = 0; i < width; i++)
        {
            Correlation[(i * width) + i] = One;
            for (int j = 0; j < i && i < channels; j++)
            {
                Correlation[(i * width) + j] = Correlation[(j * width) + i] = Format2Layout.Read(reader, -One, One, ref valid);
            }
        }

        FilterCount = reader.Byte();
        valid &= FilterCount >= 1;
        Outputs = width + BlockKernels.Padded(FilterCount);
        Basis = new int[width * Outputs];
        for (int c = 0; c < channels; c++)
        {
            Basis[(c * Outputs) + c] = 1 << Format2Layout.FilterBits;
        }

        for (int i = 0; i < FilterCount * channels; i++)
        {
            Basis[(i % channels * Outputs) + width + (i / channels)] = reader.Int16();
        }

        Weights = new int[readouts][];
        for (int k = 0; k < readouts; k++)
        {
            Weights[k] = Format2Layout.Read(reader, FilterCount, -Format2Layout.MaxWeight, Format2Layout.MaxWeight, ref valid);
        }
    }

    public int WidthMilliHz => HighMilliHz - LowMilliHz;

    /// <summary>A channel's energy in a usual hop of so many samples, counts^2 Q8.</summary>
    public long UsualEnergy(int channel, int samples) => (((long)Levels[channel] * Levels[channel]) >> 5) * samples >> 11;

    // Jury's conditions.
    private static bool IsStable(long a1, long a2) =>
        a2 < 1 << BlockKernels.CoefficientBits && Fixed.Abs(a1) < a2 + (1 << BlockKernels.CoefficientBits);
}
