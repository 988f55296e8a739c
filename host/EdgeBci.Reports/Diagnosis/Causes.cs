using EdgeBci.Core;
using EdgeBci.Models.Images;
using EdgeBci.Recordings.Events;
using EdgeBci.Reports.Analysis;
using EdgeBci.Training;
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

    // Electrodes on a head share most of their signal, so this share of the calibration's correlation is next to none.
    private const double LeastSharedSignal = 0.25;

    /// <summary>One cause of each kind, the likeliest first.</summary>
    public static IReadOnlyList<Cause> Rank(SessionReview review)
    {
        var repair = new Repair(review);
        Cause timing = TimingCheck.Of(repair.Result);
        Cause[] absent = [NoWearer(review), Mains(review)];
        Cause? gain = repair.WrongGain();

        // Each cause also gives the signs of those after it, and so explains them away.
        static Cause After(Cause cause, IEnumerable<Cause> others) =>
            cause with { Weight = cause.Weight * (1 - (0.7 * others.Max(other => other.Weight))) };
        Cause[] direct =
            [.. absent, repair.Swap(timing.LateSeconds is not null), timing, After(ContactCheck.Of(repair.Result), absent)];
        Verdict? fresh = TrainAfresh(review);
        Cause drift = After(Drift(review, fresh), direct);
        return [.. direct.Append(gain?.Weight >= drift.Weight ? gain : drift)
            .Append(After(NoRhythm(review, fresh), gain is null ? direct : [.. direct, gain]))
            .OrderByDescending(cause => cause.Weight)];
    }

    // Format 1's runtime names neither this cause nor mains, so there the session is judged as a whole.
    private static Cause NoWearer(SessionReview review)
    {
        const string Remedy = "Put the headset on first.";
        double share = ShareOf(SignalState.NoWearer, review);
        (double today, double usual) = review.Day.MeanCorrelation;
        return review.Design.Version > 1
            ? new(CauseKind.NoWearer, Math.Min(1, 3 * share),
                $"The electrodes shared no signal in {Percent(share)} of the windows.", Remedy)
            : new(CauseKind.NoWearer, today < LeastSharedSignal * usual ? 1 : 0,
                $"The electrodes' mean correlation is {Number(today, 2)}, and was {Number(usual, 2)} at calibration.", Remedy);
    }

    private static Cause Mains(SessionReview review)
    {
        const string Remedy = "Check the reference and ground leads, and move away from mains cables.";
        double share = ShareOf(SignalState.Mains, review);
        return review.Design.Version > 1
            ? new(CauseKind.Mains, Math.Min(1, 3 * share),
                $"The hum was too strong to remove in {Percent(share)} of the windows.", Remedy)
            : review.Session.HumHertz is > 0 and int hertz
            ? new(CauseKind.Mains, 0.9, $"Hum at {hertz} Hz gets through the model's band-pass.", Remedy)
            : new(CauseKind.Mains, 0, "No hum gets through the model's filters.");
    }

    private static double ShareOf(SignalState state, SessionReview review) => review.Adapted.Share(row => row.State == state);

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
