using EdgeBci.Models.Images;

namespace EdgeBci.Core.Tests.Reference;

/// <summary>The bias's adaptation, from the equations in docs/reference/format-1.md. Scores have unit spread.</summary>
internal sealed class ReferenceBias(double calibrationMean, double reach)
{
    private double _count = 8, _whitened, _mean, _recent;

    public double Shift { get; private set; }

    public void Undo(double change)
    {
        _whitened += change;
        Shift = Math.Clamp(Shift + change, -3, 3);
    }

    /// <param name="raw">The score before the shift.</param>
    public void Learn(double raw, double dayVariance)
    {
        _count = Math.Min(_count + 1, AdaptationPace.ScoreMemoryHops);
        double departure = Math.Clamp(raw - calibrationMean - _whitened - _mean, -2, 2);
        _recent += (departure - _recent) / 6;
        _mean += departure * 1.5625 * Math.Max(0.2, 1 - (0.75 * Math.Abs(_recent))) / _count;
        double noise = (reach * reach) + (10 / _count), moved = _whitened + _mean;
        double day = dayVariance + Math.Max(0, (moved * moved) - (2 * noise));
        double mostDoubt = (3 * reach) + (16 / _count);
        Shift = Math.Clamp(moved - Math.Clamp(_mean * noise / (noise + day), -mostDoubt, mostDoubt), -3, 3);
    }
}
