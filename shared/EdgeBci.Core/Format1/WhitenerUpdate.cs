using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>
/// One update of the whitener, a slice at a time: T += (rate (I - Z) / 2 + (M' - M) / trace M) T.
/// Z is the covariance of the newest whitened samples, so the first term keeps T the inverse root of a running mean.
/// M = T diag(levels) Mixing is the day's change in the calibration's whitened space. The second term turns T until M is
/// symmetric, which picks the root that undoes a change of electrode gains exactly (compare Tomioka et al. 2006, eq. 7).
/// </summary>
internal sealed class WhitenerUpdate
{
    /// <summary>The drift at which the whitener is pulled back, Q16.</summary>
    public const int DriftBound = 2 * Fixed.OneQ16;

    // A drift of 1: the eigenvalues of M spread by this share of their mean (root mean square), Q16.
    private const long DueSpread = 39322;

    // Largest absolute row sum of rate (I - Z), Q20. It keeps the first-order step accurate.
    private const long StepLimit = 1 << 19;

    // An electrode's level stays within 64 times its calibration's, either way.
    private const int LevelRangeBits = 6;

    // Updates that a channel's excess remembers, and the most that one of them counts, Q16.
    private const int ExcessUpdates = 4;
    private const int ExcessClip = 2 * Fixed.OneQ16;

    /// <summary>T by columns, in the format of <see cref="ModelBand.WhitenerColumns"/>.</summary>
    public readonly long[][] Columns;

    /// <summary>Each channel's standard deviation, counts Q12.</summary>
    public readonly long[] Levels;

    public CovarianceSums Sums;

    /// <summary>The share of the running mean that <see cref="Sums"/> takes, Q20.</summary>
    public long Rate;

    public long Lost;

    public int Drift;

    /// <summary>How far the day has moved, as a variance, Q16: of M's eigenvalues, and of the logarithms of the levels.</summary>
    public long Change;

    /// <summary>How unevenly the channels have lately left their levels: the variance of their excesses, Q16.</summary>
    public long Mismatch;

    /// <summary>What this update adds to the mean of each read-out, Q32.</summary>
    public long ScoreChange, TaskChange;

    private readonly ModelBand _band;
    private readonly int _samplesPerHop;
    private readonly long[][] _change; // M, Q16
    private readonly long[][] _step; // I - Z, then the whole bracket, Q20
    private readonly long[] _excess; // a leaky mean of ln(a channel's variance over its level), Q16
    private readonly long[] _row;
    private readonly long[] _column;
    private long _trace;
    private long _squares;
    private long _largestRow;
    private long _commonLevel;
    private long _levelSum;
    private long _levelSquares;
    private long _spread;

    public WhitenerUpdate(Format1Model model, ModelBand band)
    {
        _band = band;
        _samplesPerHop = model.CovarianceSamples;
        Columns = Rows.Matrix(model.ChannelCount, band.Rank);
        Levels = new long[model.ChannelCount];
        Sums = new CovarianceSums(model.ChannelCount, band.Rank);
        _change = Rows.Matrix(band.Rank, band.Rank);
        _step = Rows.Matrix(band.Rank, band.Rank);
        _excess = new long[model.ChannelCount];
        _row = new long[model.ChannelCount];
        _column = new long[band.Rank];
    }

    public int Slices => (3 * _band.Rank) + 1 + Columns.Length;

    public void Reset()
    {
        Rows.Copy(_band.WhitenerColumns, Columns);
        for (int c = 0; c < Levels.Length; c++)
        {
            Levels[c] = _band.Levels[c] << 8;
            _excess[c] = 0;
        }

        Mismatch = Change = Drift = 0;
    }

    /// <param name="keep">The projector under which the sums were taken, Q20.</param>
    public void Run(int slice, long[][] keep)
    {
        int rank = _band.Rank;
        if (slice == 0)
        {
            _trace = _squares = _largestRow = _levelSum = _levelSquares = ScoreChange = TaskChange = 0;
            _commonLevel = Lost == 0 ? 1 << 20 : CommonLevel(keep);
        }

        if (slice < rank)
        {
            MeasureChange(slice);
        }
        else if (slice < 2 * rank)
        {
            MeasureError(slice - rank, keep[slice - rank]);
        }
        else if (slice == 2 * rank)
        {
            SettleRate();
        }
        else if (slice <= 3 * rank)
        {
            BuildStep(slice - 1 - (2 * rank));
        }
        else
        {
            Apply(slice - 1 - (3 * rank));
            if (slice == Slices - 1)
            {
                Finish();
            }
        }
    }

    public void Transfer(StateCodec codec)
    {
        codec.Narrow(Columns);
        codec.Longs(Levels);
        Sums.Transfer(codec);
        codec.Narrow(_excess);
        Mismatch = codec.Long(Mismatch);
        codec.Narrow(_change);
        codec.Narrow(_step);
        Rate = codec.Long(Rate);
        Lost = codec.Long(Lost);
        Drift = codec.Int(Drift);
        Change = codec.Long(Change);
        ScoreChange = codec.Long(ScoreChange);
        TaskChange = codec.Long(TaskChange);
        _levelSum = codec.Long(_levelSum);
        _levelSquares = codec.Long(_levelSquares);
        _spread = codec.Long(_spread);
        _trace = codec.Long(_trace);
        _squares = codec.Long(_squares);
        _largestRow = codec.Long(_largestRow);
        _commonLevel = codec.Long(_commonLevel);
    }

    // Turns a sum in Q24 into a mean in Q20.
    private long Divisor => Fixed.Max(1, (Sums.Weight * _samplesPerHop) >> 4);

    // The mean variance of the directions that are left, Q20. Lost directions are taken to change with it.
    private long CommonLevel(long[][] keep)
    {
        long sum = 0, dimensions = 0;
        for (int i = 0; i < keep.Length; i++)
        {
            sum += Sums.Products[i][i];
            dimensions += keep[i][i];
        }

        return ((sum / Divisor) << 20) / Fixed.Max(dimensions, 1 << 20);
    }

    private void MeasureChange(int i)
    {
        long[] row = _row, change = _change[i];
        for (int c = row.Length - 1; c >= 0; c--)
        {
            row[c] = (Columns[c][i] * (Levels[c] >> 4)) >> _band.Shift;
        }

        Rows.Multiply(_band.MixingColumns, row, change, 14, 1 << 24);
        _squares += Rows.SumOfSquares(change);
        _trace += change[i];
    }

    private void MeasureError(int i, long[] keep)
    {
        long[][] products = Sums.Products;
        long[] error = _step[i];
        long divisor = Divisor, common = _commonLevel, rowSum = 0;
        for (int j = error.Length - 1; j >= 0; j--)
        {
            long identity = i == j ? 1 << 20 : 0;
            long unseen = ((identity - keep[j]) * common) >> 20;
            long value = identity - unseen - ((j > i ? products[j][i] : products[i][j]) / divisor);
            rowSum += value < 0 ? -value : value;
            error[j] = value;
        }

        _largestRow = Fixed.Max(_largestRow, rowSum);
    }

    private void SettleRate()
    {
        Rate = Fixed.Min(Rate, (StepLimit << 20) / (_largestRow + 1));
        _trace = Fixed.Max(_trace, 1 << 10);

        // Mean square of the eigenvalues over their squared mean, less one: the square of their relative spread, Q16.
        long mean = _trace / _band.Rank;
        _spread = Fixed.Max(0, Fixed.Min((((_squares / _band.Rank / mean) << 16) / mean) - Fixed.OneQ16, 1 << 24));
        Drift = (int)Fixed.Min((_spread << 32) / (DueSpread * DueSpread), DriftBound);
    }

    private void BuildStep(int i)
    {
        long[] step = _step[i], change = _change[i];
        long[] scoreForm = _band.ScoreForm[i], taskForm = _band.TaskForm[i];
        long trace = _trace, rate = Rate, score = 0, task = 0;
        bool pullBack = Drift >= DriftBound;
        for (int j = step.Length - 1; j >= 0; j--)
        {
            long turn = ((_change[j][i] - change[j]) << 20) / trace;
            if (pullBack)
            {
                turn += (i == j ? (1 << 19) / step.Length : 0) - ((change[j] << 19) / trace);
            }

            long value = step[j] = ((((step[j] * rate) >> 20) + 1) >> 1) + Fixed.Clamp(turn, 1 << 17);
            score += value * scoreForm[j];
            task += value * taskForm[j];
        }

        // A step G multiplies a filter's variance by 1 + 2 f' G f. Q20 times Q16, doubled, in Q32.
        ScoreChange += score >> 3;
        TaskChange += task >> 3;
    }

    // A level that all electrodes share counts for less: the wearer's own state moves it.
    private void Finish()
    {
        long mean = _levelSum / Levels.Length;
        Change = _spread + (((_levelSquares / Levels.Length) - (mean * mean) + (mean * mean / 8)) >> 16);
        long excess = 0;
        foreach (long own in _excess)
        {
            excess += own;
        }

        Mismatch = ((Rows.SumOfSquares(_excess) - (excess * excess / _excess.Length)) / _excess.Length) >> 16;
        Sums.Clear();
    }

    private void Apply(int channel)
    {
        long[] column = Columns[channel], delta = _column;
        Rows.Multiply(_step, column, delta, 20, int.MaxValue);
        for (int i = column.Length - 1; i >= 0; i--)
        {
            column[i] = Fixed.Clamp(column[i] + delta[i], int.MaxValue);
        }

        // The level follows the same running mean, as a root: level *= 1 + rate (ratio - 1) / 2.
        long ratio = ((Lost >> channel) & 1) != 0 ? _commonLevel >> 8 : (Sums.Levels[channel] << 8) / Sums.Weight;
        _excess[channel] += (Fixed.Clamp(Fixed.Ln(ratio, 12), ExcessClip) - _excess[channel]) / ExcessUpdates;
        long growth = Fixed.Clamp(((ratio - (1 << 12)) * Rate) >> 13, StepLimit >> 1);
        long level = Levels[channel] + ((((Levels[channel] * growth) >> 19) + 1) >> 1);
        long calibration = _band.Levels[channel] << 8;
        Levels[channel] = Fixed.Max(calibration >> LevelRangeBits, Fixed.Min(level, calibration << LevelRangeBits));
        long logarithm = Fixed.Ln((Levels[channel] << 24) / calibration, 24);
        _levelSum += logarithm;
        _levelSquares += logarithm * logarithm;
    }
}
