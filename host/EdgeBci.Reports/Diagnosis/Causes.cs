using EdgeBci.Core;
using EdgeBci.Models.Images;
using EdgeBci.Recordings.Events;
using EdgeBci.Reports.Analysis;
using EdgeBci.Training;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Rhythms;
using EdgeBci.Training.Validation;
using MathNet.Numerics.Statistics;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports.Diagnosis;

/// <summary>Ranks the reasons why a session may have gone badly.</summary>
internal static class Causes
{
    /// <summary>A change of accuracy that is worth naming.</summary>
    public const double ClearGain = 0.1;

    private const double FaintestRhythmDecibels = 1.5;

    /// <summary>The likeliest first. Five are always there, and the other two if the runtime named them.</summary>
    public static IReadOnlyList<Cause> Rank(SessionReview review)
    {
        Cause[] direct = [Contact(review), SwapCheck.Of(review), TimingCheck.Of(review), .. Named(review)];
        Verdict? fresh = TrainAfresh(review);

        // Each direct cause also makes the day look drifted or without rhythm, and so explains those signs away.
        double unexplained = 1 - (0.7 * direct.Max(cause => cause.Weight));
        IEnumerable<Cause> indirect = [Drift(review, fresh), NoRhythm(review, fresh)];
        return [.. direct.Concat(indirect.Select(cause => cause with { Weight = cause.Weight * unexplained }))
            .OrderByDescending(cause => cause.Weight)];
    }

    private static IEnumerable<Cause> Named(SessionReview review)
    {
        Cause Of(CauseKind kind, SignalState state, string sign, string remedy) => new(
            kind, Math.Min(1, 3 * ShareOf(state, review)),
                $"{sign} in {Percent(ShareOf(state, review))} of the windows.", remedy);
        Cause[] causes =
        [
            Of(CauseKind.NoWearer, SignalState.NoWearer, "The electrodes shared no signal", "Put the headset on first."),
            Of(CauseKind.Mains, SignalState.Mains, "The hum was too strong to remove", "Check the reference and ground leads."),
        ];
        return causes.Where(cause => cause.Weight >= Cause.Possible / 4);
    }

    private static double ShareOf(SignalState state, SessionReview review) =>
        review.Adapted.Result.Replay.Decisions.Select(row => row.State == state ? 1.0 : 0).DefaultIfEmpty().Average();

    private static Cause Contact(SessionReview review)
    {
        DecisionRow[] rows = [.. review.Adapted.Result.Replay.Decisions
            .Where(row => row.State is not (SignalState.NoWearer or SignalState.Mismatch or SignalState.Mains))
            .Where(row => row.State != SignalState.Settling || row.BadChannels != 0)];
        double Share(Func<DecisionRow, bool> test) => rows.Length == 0 ? 0 : (double)rows.Count(test) / rows.Length;
        string Commonest(int channel) => SignalStates.Name(
            rows.Where(row => ((row.BadChannels >> channel) & 1) != 0)
                .CountBy(row => row.ChannelState).MaxBy(state => state.Value).Key);

        double invalid = Share(row => !row.Valid), impaired = Share(row => row.BadChannels != 0);
        var worst = review.Model.Channels
            .Select(
                (name, channel) => (Name: name, Channel: channel, Share: Share(row => ((row.BadChannels >> channel) & 1) != 0)))
            .Where(electrode => electrode.Share >= 0.05).OrderByDescending(electrode => electrode.Share).ToList();
        string electrodes = worst.Count == 0
            ? "Every electrode was usable nearly all the time."
            : string.Join(" ", worst.Take(3).Select(bad =>
                $"{bad.Name} was unusable for {Percent(bad.Share)} of the time ({Commonest(bad.Channel)})."));
        return new Cause(
            CauseKind.Contact,
            Math.Min(1, (2 * invalid) + (0.9 * Math.Sqrt(impaired) * Math.Min(1, 5 * impaired))),
            $"{electrodes} {Percent(invalid)} of the windows had no valid score.",
            worst.Count is 1 or 2 or 3
                ? $"Reseat {string.Join(" and ", worst.Select(bad => bad.Name))}, and check the leads."
                : "Reseat the headset with its reference and bias electrodes, and keep still.");
    }

    private static Cause Drift(SessionReview review, Verdict? fresh)
    {
        double drift = Q16.Value(review.Adapted.Result.Replay.Decisions.TakeLast(1).Sum(row => row.Drift));
        double? on = review.Adapted.Result.Trials.Accuracy, off = review.Off.Result.Trials.Accuracy;
        bool outdated = fresh is { Grade: not Grade.None } && fresh.Accuracy - on >= ClearGain;
        double unlike = ShareOf(SignalState.Mismatch, review);
        bool copes = on >= GoodAccuracy(review);
        string evidence = $"The signal has moved {Percent(drift)} of the way to a new calibration."
            + (unlike < 0.01 ? "" : $" It did not fit the model in {Percent(unlike)} of the windows.")
            + (on is null ? "" : $" Accuracy is {Percent(off)} without adaptation and {Percent(on)} with it.")
            + (fresh is null ? "" : $" A model trained on this session reaches {Percent(fresh.Accuracy)}.");
        double weight =
            Math.Max(drift >= 1 || unlike > 0.2 ? 0.7 : 0.3 * drift, outdated ? 0.8 : on - off >= ClearGain ? 0.45 : 0);
        return copes && !outdated
            ? new Cause(CauseKind.Drift, Math.Min(weight, 0.45), evidence, "Adaptation makes up for it, so keep it on.")
            : new Cause(CauseKind.Drift, weight, evidence, "Seat the headset as it was on calibration day, or calibrate again.");
    }

    private static Cause NoRhythm(SessionReview review, Verdict? fresh)
    {
        const string Remedy =
            "Tiredness and tension weaken the rhythms. Rest, feel the movement instead of picturing it, and try again.";
        if (fresh is null)
        {
            double peak = MuPeak(review.Spectra);
            return double.IsFinite(peak)
                ? new Cause(
                    CauseKind.NoRhythm,
                    peak < FaintestRhythmDecibels ? 0.6 : 0,
                    $"The strongest rhythm from 8 to 14 Hz stands {Number(peak)} dB above the background. "
                        + "Without enough cues, its response to imagery cannot be tested.",
                    Remedy)
                : new Cause(CauseKind.NoRhythm, 0, "There is too little sound signal to tell.");
        }

        double best = Math.Max(fresh.BalancedAccuracy, review.Adapted.Result.Trials.Accuracy ?? 0);
        return best <= fresh.ChanceLimit
            ? new Cause(CauseKind.NoRhythm, 0.8, $"Even a model trained on this session reaches only {Percent(fresh.Accuracy)}, "
                + $"where luck reaches {Percent(fresh.ChanceLimit)}.", Remedy)
            : new Cause(CauseKind.NoRhythm, best < GoodAccuracy(review) ? 0.3 : 0,
                $"The classes can be told apart in this session, at {Percent(best)}.", Remedy);
    }

    private static double GoodAccuracy(SessionReview review) => Verdict.FromChance(Verdict.GoodAccuracy, review.Classes.Count);

    /// <summary>Decibels above the line between 5 and 18 Hz, on the channel where that is most.</summary>
    private static double MuPeak(TrialSpectra spectra) => spectra.Channels.SelectMany((_, channel) =>
    {
        double Level(int hertz) => spectra.Trials.Select(trial => trial.Spectrum[channel][hertz]).Where(double.IsFinite).Mean();
        return Enumerable.Range(8, 7)
            .Select(hertz => Level(hertz) - double.Lerp(Level(5), Level(18), Math.Log(hertz / 5.0, 18 / 5.0)));
    }).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Max();

    /// <summary>What cross-validation makes of the session on its own, or null if it cannot give a model.</summary>
    private static Verdict? TrainAfresh(SessionReview review)
    {
        try
        {
            return !review.HasCues ? null : Trainer.Train(review.Recordings, new TrainingSettings
            {
                Format = review.Design.Version,
                Classes = review.Classes,
                Channels = review.Model.Channels,
                Rate = review.Model.Rate,
                Interval = new Interval(review.Session.Interval.Start, review.Session.Interval.End),
            }).Verdict;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
