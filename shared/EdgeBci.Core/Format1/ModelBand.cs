using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>One band of a model, as stored. Nothing changes it after loading.</summary>
internal sealed class ModelBand
{
    public readonly int LowMilliHz;
    public readonly int HighMilliHz;

    /// <summary>a1 and a2 of the first section, then of the second, Q16.</summary>
    public readonly int[] Poles = new int[4];

    /// <summary>The gain of both sections together.</summary>
    public readonly int GainQ20;

    public readonly int Rank;

    /// <summary>Whitener * (counts Q4) / 2^Shift is in standard deviations, Q12.</summary>
    public readonly int Shift;

    /// <summary>Each channel's standard deviation in the calibration, counts Q4.</summary>
    public readonly long[] Levels;

    /// <summary>The calibration's whitener (rank x channels), by columns.</summary>
    public readonly long[][] WhitenerColumns;

    /// <summary>Its inverse (channels x rank) with each row divided by the channel's level, by columns, Q14.</summary>
    public readonly long[][] MixingColumns;

    /// <summary>Features x rank: filters of unit length in the whitened space, Q14.</summary>
    public readonly long[][] Filters;

    /// <summary>One a feature, Q16.</summary>
    public readonly long[] Weights, TaskWeights;

    /// <summary>
    /// Each read-out as a quadratic form on the whitened space: the sum of weight * f f' over the filters, Q16.
    /// </summary>
    public readonly long[][] ScoreForm, TaskForm;

    public readonly bool Valid;

    public ModelBand(ByteReader reader, int channels)
    {
        LowMilliHz = reader.Int32();
        HighMilliHz = reader.Int32();
        for (int i = 0; i < Poles.Length; i++)
        {
            Poles[i] = reader.Int32();
        }

        GainQ20 = reader.Int32();
        Shift = reader.Byte();
        int rank = reader.Byte(), filters = reader.Byte();
        Valid = rank >= 1 && rank <= channels && filters >= 1 && filters <= Format1Layout.MaxFilters && Shift >= 12 && Shift <= 48
            && IsStable(Poles[0], Poles[1]) && IsStable(Poles[2], Poles[3]) && GainQ20 > 0 && GainQ20 <= GainLimit();
        Rank = Valid ? rank : 0;
        filters = Valid ? filters : 0;
        Levels = Read(reader, 1, channels, 4)[0];
        WhitenerColumns = Read(reader, channels, Rank, 4);
        MixingColumns = Read(reader, Rank, channels, 2);
        Filters = Read(reader, filters, Rank, 2);
        Weights = Read(reader, 1, filters, 4)[0];
        TaskWeights = Read(reader, 1, filters, 4)[0];
        Valid &= Within(Levels, 1, Format1Layout.MaxLevel) && Within(Weights, -Format1Layout.MaxWeight, Format1Layout.MaxWeight)
            && Within(TaskWeights, -Format1Layout.MaxWeight, Format1Layout.MaxWeight);
        ScoreForm = FormOf(Weights);
        TaskForm = FormOf(TaskWeights);
    }

    private long[][] FormOf(long[] weights)
    {
        long[][] form = Rows.Matrix(Rank, Rank);
        for (int k = 0; k < weights.Length; k++)
        {
            long[] filter = Filters[k];
            for (int i = 0; i < Rank; i++)
            {
                long[] row = form[i];
                long scaled = (weights[k] * filter[i]) >> 14;
                for (int j = 0; j < Rank; j++)
                {
                    row[j] += (scaled * filter[j]) >> 14;
                }
            }
        }

        return form;
    }

    // Jury's conditions, with a margin on the poles' radius that bounds the gain.
    private static bool IsStable(long a1, long a2) =>
        Fixed.Abs(a2) <= Format1Layout.MaxPoleRadiusSquared && Fixed.Abs(a1) < Fixed.OneQ16 + a2;

    // A section peaks at 2 / (1 - a2). The gain may be 256 times what would bring both peaks to 1, Q20.
    private long GainLimit() => ((long)(Fixed.OneQ16 - Poles[1]) * (Fixed.OneQ16 - Poles[3])) >> 6;

    private static long[][] Read(ByteReader reader, int rows, int columns, int bytes)
    {
        long[][] matrix = Rows.Matrix(rows, columns);
        foreach (long[] row in matrix)
        {
            for (int i = 0; i < columns; i++)
            {
                row[i] = bytes == 4 ? reader.Int32() : reader.Int16();
            }
        }

        return matrix;
    }

    private static bool Within(long[] values, long low, long high)
    {
        foreach (long value in values)
        {
            if (value < low || value > high)
            {
                return false;
            }
        }

        return true;
    }
}
