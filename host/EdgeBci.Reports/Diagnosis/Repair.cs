using EdgeBci.Core;
using EdgeBci.Electrodes;
using EdgeBci.Reports.Analysis;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Evaluation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports.Diagnosis;

/// <summary>
/// Finds the faults that can be undone, which are swapped leads and a wrong gain, and replays the session without them.
/// Both show in the covariance, so they need neither cues nor scores, of which such a session may have none.
/// </summary>
internal sealed class Repair
{
    // Nearly three times the amplitude, which is more than one head's days differ by.
    private const double WrongGainDecibels = 9;

    // The runtime's own check also finds a swap that began late. It must have held for this share of the session.
    private const double LeastSwappedShare = 0.1;

    private readonly SessionResult _recorded;
    private readonly string? _leads;

    public Repair(SessionReview review)
    {
        Result = _recorded = review.Adapted.Result;
        if (review.Model.IsUncalibrated)
        {
            return;
        }

        IReadOnlyList<string> names = review.Model.Channels;
        int[] straight = [.. Enumerable.Range(0, names.Count)], order = straight;

        // An electrode that was mostly out has no correlations to compare.
        int[] sound = [.. straight.Where(c => review.Adapted.Share(row => ContactCheck.IsOut(row, c)) < 0.5)];
        sound = 2 * sound.Length > names.Count ? sound : straight;
        Matrix<double> Among(Matrix<double> all) =>
            Matrix<double>.Build.Dense(sound.Length, sound.Length, (a, b) => all[sound[a], sound[b]]);
        var match = new HeadMatch(Among(review.Day.Calibration), Among(review.Day.Today));
        var best = Orders([.. sound.Select(c => names[c])], match.Swapped)
            .Where(each => match.IsExplainedBy(each.Order)).OrderBy(each => match.DivergenceWith(each.Order)).FirstOrDefault();
        if (best.Order is not null)
        {
            order = [.. straight.Select(c => Array.IndexOf(sound, c) is >= 0 and int at ? sound[best.Order[at]] : c)];
            _leads = best.Leads;
        }

        double decibels = review.Day.PowerChange.Where(double.IsFinite).Median();
        Gain = Math.Abs(decibels) >= WrongGainDecibels && (_leads is not null || !match.IsUnlike)
            ? Math.Pow(10, decibels / 20)
            : null;
        if (_leads is not null || Gain is not null)
        {
            IEnumerable<ReplayRun> runs = review.Session.Runs.Select(run => run with { Frames = Mended(run.Frames, order) });
            Result = new SessionResult(
                review.Model, Evaluator.Run(review.Model.Model, runs, _recorded.Mode), _recorded.Interval, _recorded.Mode);
        }
    }

    /// <summary>The session as it would have gone. It is the recorded one if there was nothing to undo.</summary>
    public SessionResult Result { get; }

    /// <summary>The signal's amplitude over the calibration's, if they are far apart on a head that is otherwise alike.</summary>
    public double? Gain { get; }

    private string Effect => Result.Trials.Accuracy is null
        ? ""
        : $" Undoing that takes accuracy from {Percent(_recorded.Trials.Accuracy)} to {Percent(Result.Trials.Accuracy)}.";

    /// <param name="mistimed">Markers that fall in the rebound after a task also give answers that are mostly wrong.</param>
    public Cause Swap(bool mistimed)
    {
        const string Remedy = "Check where those leads are plugged in.";
        double? accuracy = _recorded.Trials.Accuracy;
        var named = _recorded.Replay.Decisions.Where(row => row.ChannelState == SignalState.Mismatch)
            .CountBy(row => row.BadChannels).OrderByDescending(pair => pair.Value).FirstOrDefault();
        double share = (double)named.Value / _recorded.Replay.Decisions.Count;
        return _leads is not null
            ? new Cause(
                CauseKind.Swap,
                Result.Trials.Accuracy < accuracy - Causes.ClearGain && !mistimed ? 0.45 : 0.98,
                $"The electrodes relate to each other as on calibration day only if {_leads} change places.{Effect}",
                Remedy)
            : share >= LeastSwappedShare
            ? new Cause(
                CauseKind.Swap,
                Math.Min(0.9, 0.3 + share),
                $"In {Percent(share)} of the windows, the signal fits the model only if "
                    + $"{string.Join(" and ", _recorded.Model.ChannelsIn(named.Key))} change places.",
                Remedy)
            : Result.BelowChance is not null && !mistimed
            ? new Cause(
                CauseKind.Swap,
                0.95,
                $"Accuracy is {Percent(Result.Trials.Accuracy)}, clearly below chance." + (Result.Replay.Classes > 2
                    ? ""
                    : $" With the labels exchanged it is {Percent(1 - Result.Trials.Accuracy)}."),
                "Check the classes' event codes, and that the headset's left and right are not mirrored.")
            : new Cause(CauseKind.Swap, 0, _recorded.Model.IsUncalibrated
                ? "The model has no calibration to compare the leads with."
                : "No exchange of two leads fits calibration day much better.");
    }

    /// <summary>A wrong gain is a kind of drift: the signal has moved, and no electrode is at fault.</summary>
    public Cause? WrongGain()
    {
        static double Valid(SessionResult result) => result.Replay.Decisions.Average(row => row.Valid ? 1.0 : 0);
        return Gain is not { } gain ? null : new Cause(
            CauseKind.Drift,
            Valid(Result) - Valid(_recorded) >= Causes.ClearGain
                || Result.Trials.Accuracy - _recorded.Trials.Accuracy >= Causes.ClearGain ? 0.97 : 0.45,
            $"The whole signal is about {Number(Math.Max(gain, 1 / gain), 0)} times {(gain > 1 ? "larger" : "smaller")} than "
                + $"on calibration day, and otherwise alike.{Effect}",
            "Check the amplifier's gain, and the recording's unit.")
        {
            Name = "a wrong gain",
        };
    }

    private static IEnumerable<(int[] Order, string Leads)> Orders(string[] names, (int, int)? pair)
    {
        int[] straight = [.. Enumerable.Range(0, names.Length)];
        if (pair is var (a, b))
        {
            yield return ([.. straight.Select(c => c == a ? b : c == b ? a : c)], $"{names[a]} and {names[b]}");
        }

        int Mirror(int channel) => Montage.Find(names[channel]) is { } place
            ? straight.FirstOrDefault(other => Montage.Find(names[other])?.AngleTo(place with { X = -place.X }) < 0.01, channel)
            : channel;
        yield return ([.. straight.Select(Mirror)], "all the left and right leads");
        yield return ([.. Enumerable.Reverse(straight)], "the first and last leads, and all between,");
    }

    private IEnumerable<Frame> Mended(IEnumerable<Frame> frames, int[] order)
    {
        const int FullScale = (1 << 23) - 1;
        var map = new ChannelMap(order, order.Length);
        int[]? offsets = null;
        foreach (Frame frame in frames.Select(map.Apply))
        {
            // An electrode's offset, made larger with the rest, could reach the rail.
            offsets ??= [.. frame.Counts];
            for (int c = 0; c < order.Length && Gain is not null; c++)
            {
                frame.Counts[c] =
                    (int)Math.Clamp(Math.Round(((double)frame.Counts[c] - offsets[c]) / Gain.Value), -FullScale, FullScale);
            }

            yield return frame;
        }
    }
}
