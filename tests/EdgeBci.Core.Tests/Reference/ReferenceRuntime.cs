using EdgeBci.Core.Format1;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Core.Tests.Reference;

/// <summary>
/// The signal path and its adaptation in double precision and whole matrices, for a one-band model before it is quantised.
/// It shares no code with the runtime. It has no health checks: it takes the runtime's verdicts, or trusts every settled hop.
/// </summary>
internal sealed class ReferenceRuntime
{
    private const int JobHops = 2;
    private const double Unknown = 512;

    private readonly ModelDesign _design;
    private readonly BandDesign _band;
    private readonly AdaptationSettings _pace;
    private readonly Matrix<double> _filters;
    private readonly Vector<double> _calibrationVariances;
    private readonly double _offset;
    private readonly List<ReferenceHop> _pending = [];
    private ReferenceWhitener _active;
    private ReferenceWhitener? _next;
    private ReferenceHop? _held;
    private ReferenceBias _bias;
    private Vector<double> _lastPower;
    private double _count, _level, _change;
    private int _jobHops;

    private ReferenceRuntime(ModelDesign design)
    {
        (_design, _band) = (design, design.Bands.Single());
        _pace = AdaptationPace.For(_band.Whitener.RowCount);
        _filters = _band.Filters.NormalizeRows(2);
        _offset = design.Score.Bias
            + _design.Score.Weights.Zip(_band.Filters.RowNorms(2), (weight, norm) => 2 * weight * Math.Log(norm)).Sum();
        _active = ReferenceWhitener.Of(_band.Whitener);
        _calibrationVariances = _active.Mixing.RowNorms(2).PointwisePower(2);
        _lastPower = Vector<double>.Build.Dense(_filters.RowCount);
        _bias = new ReferenceBias(design.Score.Mean, design.ScoreReach);
        _count = _pace.PriorHops;
    }

    /// <summary>A score for each hop, or null where it is not valid.</summary>
    /// <param name="verdicts">One a hop, or null for no guards at all.</param>
    public static IEnumerable<double?> Scores(ModelDesign design, IEnumerable<Frame> frames, IReadOnlyList<Verdict>? verdicts)
    {
        var reference = new ReferenceRuntime(design);
        int sinceRestart = 0;
        foreach ((int hop, (Matrix<double> samples, bool restarted)) in Hops(design, frames).Index())
        {
            sinceRestart = restarted ? 0 : sinceRestart + 1;
            yield return reference.Decide(samples, verdicts?[hop].Valid ?? sinceRestart > 2, verdicts?[hop].Lost ?? 0);
        }
    }

    // Channels x ticks: every second sample at the working rate.
    private static IEnumerable<(Matrix<double> Samples, bool Restarted)> Hops(ModelDesign design, IEnumerable<Frame> frames)
    {
        Schedule schedule = design.Schedule;
        ReferenceFilter[] filters = [.. design.Channels.Select(_ => new ReferenceFilter(schedule.Halvings, design.Bands[0]))];
        int[] counts = new int[filters.Length];
        List<double[]> ticks = [];
        bool restarted = false;
        foreach ((int n, Frame frame) in frames.Index())
        {
            bool restart = n == 0 || frame.Marks.HasFlag(FrameMarks.Restart);
            restarted |= restart;
            for (int c = 0; c < filters.Length; c++)
            {
                counts[c] = frame.Marks.HasFlag(FrameMarks.Gap) ? counts[c] : frame.Counts[c];
                if (restart)
                {
                    filters[c].Prime(counts[c] * Frame.MicrovoltsPerCount);
                }

                filters[c].Push(counts[c] * Frame.MicrovoltsPerCount, n);
            }

            if (n % (2 << schedule.Halvings) == 0)
            {
                ticks.Add([.. filters.Select(filter => filter.Output)]);
            }

            if ((n + 1) % schedule.HopFrames == 0)
            {
                yield return (Matrix<double>.Build.DenseOfColumnArrays(ticks), restarted);
                (ticks, restarted) = ([], false);
            }
        }
    }

    private double? Decide(Matrix<double> samples, bool valid, long lost)
    {
        Matrix<double> whitened = _active.Keep * _active.T * samples;
        double raw = Score(whitened), score = raw - _bias.Shift;
        Matrix<double> sparse = Matrix<double>.Build.DenseOfColumnVectors(
            whitened.EnumerateColumns().SkipLast(1).Where((_, tick) => tick % 4 == 1));
        Matrix<double> covariance = sparse.TransposeAndMultiply(sparse) / sparse.ColumnCount;
        double power = covariance.Trace() / _active.Keep.Trace();
        if (_held != null)
        {
            _pending.Add(_held);
        }

        if (valid)
        {
            _level += (Math.Clamp(Math.Log(power), -1.5, 1.5) - _level) / 16;
            LearnBias(raw);
        }

        // The levels of an update are in use from its second hop on.
        Vector<double> levels = (_next ?? _active).Levels;
        if (_next != null && --_jobHops == 0)
        {
            TakeEffect(_next);
        }

        double cap = Math.Min(1, 2 / power);
        Vector<double> ratios =
            MeanSquares(samples).PointwiseDivide(_calibrationVariances).PointwiseDivide(levels.PointwisePower(2));
        _held = valid ? new ReferenceHop(cap * covariance, (cap * ratios).PointwiseMinimum(32)) : null;
        Plan(lost);
        return valid ? score : null;
    }

    private double Score(Matrix<double> whitened)
    {
        Vector<double> power = MeanSquares(_filters * whitened), variances = (power + _lastPower) / 2;
        Vector<double> kept = (_filters * _active.Keep).TransposeAndMultiply(_filters).Diagonal();
        _lastPower = power;
        return _offset + _design.Score.Weights.Select((weight, k) => weight * kept[k] * Math.Log(variances[k] / kept[k])).Sum();
    }

    private void LearnBias(double raw)
    {
        if (Math.Abs(_level) > Math.Log(2))
        {
            StartAfresh();
        }
        else
        {
            _bias.Learn(raw, 0.002 + (400 * _change * _change));
        }
    }

    private void TakeEffect(ReferenceWhitener next)
    {
        (_active, _next) = (next, null);
        _change = _change == Unknown ? _change : next.Change;
        _bias.Undo(
            2 * (_filters * next.Step).TransposeAndMultiply(_filters).Diagonal().Zip(_design.Score.Weights, (a, b) => a * b)
                .Sum());
        if (next.Excess.PopulationStandardDeviation() > 0.4)
        {
            StartAfresh();
        }
    }

    private void StartAfresh()
    {
        (_count, _change) = (_pace.PriorHops, Unknown);
        _bias = new ReferenceBias(_design.Score.Mean, _design.ScoreReach);
    }

    private void Plan(long lost)
    {
        int left = _design.Channels.Count - (int)long.PopCount(lost);
        bool refold = lost != _active.Lost && left >= 2 && 2 * left >= _design.Channels.Count;
        if (_next != null || (!refold && _pending.Count < _pace.UpdateHops * (_count < 4 * _pace.PriorHops ? 1 : 2)))
        {
            return;
        }

        if (refold)
        {
            (_next, _held) = (_active.Without(lost), null);
        }
        else
        {
            _count = Math.Min(_count + (_pending.Count / 2.0), _pace.MemoryHops);
            _next = _active.Update(_pending, _pending.Count / _count);
        }

        _pending.Clear();
        _jobHops = JobHops;
    }

    private static Vector<double> MeanSquares(Matrix<double> rows) => rows.RowNorms(2).PointwisePower(2) / rows.ColumnCount;

    /// <summary>What the health checks made of a hop.</summary>
    /// <param name="Lost">Bit c: electrode c is out.</param>
    internal readonly record struct Verdict(bool Valid, long Lost)
    {
        public static Verdict Of(Decision decision) => new(decision.State == SignalState.Ok, decision.Channels
            .Select((state, c) => state is SignalState.Ok or SignalState.Spike ? 0 : 1L << c).Aggregate((a, b) => a | b));
    }
}
