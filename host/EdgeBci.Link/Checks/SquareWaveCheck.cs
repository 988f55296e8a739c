using EdgeBci.Device.Amplifiers;

namespace EdgeBci.Link.Checks;

/// <summary>
/// Judges one channel's samples of the chip's test signal. Every sample must lie on a level or on a short slope between them,
/// and the edges must be a whole period apart, which shows a frame that was lost or repeated without anyone noticing.
/// </summary>
/// <param name="slack">Frames by which a period may be off, for a chip whose clock is not the one that times the frames.</param>
internal sealed class SquareWaveCheck(int rate, double slack)
{
    private const double LevelTolerance = 0.02;
    private const int LongestSlope = 4;

    private readonly int _period = 2 * TestSignal.HalfPeriodFrames(rate);
    private readonly List<int?> _firstPeriod = [];
    private readonly double?[] _lastEdge = new double?[2];
    private double _low;
    private double _height;
    private long _frame;
    private int? _level;
    private int _slope;
    private double _slopeArea;
    private int _onLevel;

    public long Wrong { get; private set; }

    public string? FirstProblem { get; private set; }

    /// <param name="counts">Null for a frame that is known to be lost.</param>
    public void Add(int? counts)
    {
        if (_firstPeriod.Count == _period)
        {
            Judge(counts);
            return;
        }

        _firstPeriod.Add(counts);
        if (_firstPeriod.Count == _period)
        {
            FindLevels();
            _firstPeriod.ForEach(Judge);
        }
    }

    private void FindLevels()
    {
        int[] sorted = [.. _firstPeriod.OfType<int>().DefaultIfEmpty().Order()];
        _low = sorted[sorted.Length / 4];
        double height = sorted[sorted.Length * 3 / 4] - _low;
        bool right = Math.Abs((height / TestSignal.PeakToPeakCounts) - 1) * 1000 <= AmplifierCheck.TestSignalTolerancePermille;
        _height = right ? height : TestSignal.PeakToPeakCounts;
        if (!right)
        {
            Fail($"the wave has {100 * height / TestSignal.PeakToPeakCounts:0}% of its proper height");
        }
    }

    private void Judge(int? counts)
    {
        _frame++;
        if (counts == null)
        {
            Lose();
            return;
        }

        double place = (counts.Value - _low) / _height;
        if (Math.Abs(place) <= LevelTolerance || Math.Abs(place - 1) <= LevelTolerance)
        {
            Arrive((int)Math.Round(place));
        }
        else if (place is < 0 or > 1 || ++_slope > LongestSlope)
        {
            Fail($"frame {_frame} is on neither level");
            Lose();
        }
        else
        {
            _slopeArea += _level == 0 ? place : 1 - place;
        }
    }

    private void Arrive(int level)
    {
        if (_level == 1 - level)
        {
            // The area under the slope times the edge to a fraction of a frame.
            double edge = _frame - _slopeArea;
            if (edge - _lastEdge[level] is { } period && Math.Abs(period - _period) > 0.5 + slack)
            {
                Fail($"the period that ends at frame {_frame} has {period:0} frames and not {_period}");
            }

            (_lastEdge[level], _onLevel) = (edge, 0);
        }
        else if (_level == level && _slope > 0)
        {
            Fail($"frame {_frame - 1} leaves its level");
        }
        else if (++_onLevel > _period)
        {
            Fail($"the wave has stopped by frame {_frame}");
        }

        (_level, _slope, _slopeArea) = (level, 0, 0);
    }

    private void Lose()
    {
        (_level, _slope, _slopeArea, _onLevel) = (null, 0, 0, 0);
        Array.Clear(_lastEdge);
    }

    private void Fail(FormattableString problem)
    {
        Wrong++;
        FirstProblem ??= FormattableString.Invariant(problem);
    }
}
