using EdgeBci.Training.Sessions;
using EdgeBci.Training.Signals;

namespace EdgeBci.Training.Calibrations;

internal sealed record Stretch(Run Run, HopRange Hops);

/// <summary>
/// The signal that one model may learn from: all of a calibration, or what a fold leaves. Nothing else reaches the fit.
/// </summary>
internal sealed record CalibrationPart(Calibration Calibration, IReadOnlyList<Stretch> Stretches)
{
    public IReadOnlyList<string> Channels => Calibration.Session.Channels;

    /// <summary>The trials whose interval lies wholly inside this part.</summary>
    public IEnumerable<CuedTrial> Trials => Calibration.Trials.Where(
        trial => Stretches.Any(stretch => stretch.Run == trial.Run && stretch.Hops.Covers(trial.Hops(Calibration.Interval))));
}
