using System.Globalization;
using System.Numerics;
using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Wording;
using EdgeBci.Recordings.Writing;
using MathNet.Numerics.Distributions;

namespace EdgeBci.Training.Evaluation;

/// <summary>How a model did on a session, and what its user should know about that.</summary>
internal sealed class SessionResult(ModelFile model, Replay replay, (double Start, double End) interval, AdaptationMode mode)
{
    // Shares of the decisions from which a bad electrode, or invalid scores, earn a warning.
    private const double BadChannelShare = 0.02;
    private const double InvalidShare = 0.1;
    private const double WrongScaleShare = 0.5;
    private const double SwapSignificance = 0.01;

    public ModelFile Model => model;

    public Replay Replay => replay;

    public AdaptationMode Mode => mode;

    public (double Start, double End) Interval => interval;

    public TrialScores Trials { get; } = TrialScores.Of(replay, interval);

    public CommandScores Commands { get; } = CommandScores.Of(replay, interval);

    /// <summary>How many decisions had each state, the commonest first.</summary>
    public IEnumerable<KeyValuePair<SignalState, int>> States =>
        replay.Decisions.CountBy(row => row.State).OrderByDescending(pair => pair.Value);

    public IEnumerable<Problem> Warnings()
    {
        if (Trials.PastTheEnd > 0)
        {
            yield return $"{Trials.PastTheEnd} trial(s) run past the end of their file, and are not scored.";
        }

        int right = Trials.Trials.Count(trial => trial.Credit == 1), decided = Trials.Trials.Count - Trials.Undecided;
        if (decided > 0 && Binomial.CDF(0.5, decided, right) < SwapSignificance)
        {
            yield return new Problem(
                "Accuracy is clearly below chance.",
                $"The classes' codes, or the left and right leads, may be swapped: check {Setting.Classes} and the wiring.");
        }

        if (CommandScores.ShortCueWarning(replay.Cues, interval) is { } shortCues)
        {
            yield return shortCues;
        }

        // A wrong scale explains every bad electrode and window, and the drift.
        if (ScaleWarning() is { } scale)
        {
            yield return scale;
            yield break;
        }

        double total = replay.Decisions.Count;
        for (int c = 0; c < model.Channels.Count; c++)
        {
            int bad = replay.Decisions.Count(row => ((row.BadChannels >> c) & 1) != 0);
            if (bad > BadChannelShare * total)
            {
                yield return $"Electrode {model.Channels[c]} was unusable in {Percent(bad / total)} of the windows. "
                    + "Check its contact.";
            }
        }

        foreach (var (state, count) in States.Where(pair => pair.Key != SignalState.Ok && pair.Value > InvalidShare * total))
        {
            yield return $"{Percent(count / total)} of the windows have no valid score: {SignalStates.Name(state)}.";
        }

        if (replay.Decisions.Count > 0 && replay.Decisions[^1].Drift >= Decision.One)
        {
            yield return "This day has moved far from the calibration. A new calibration is due.";
        }
    }

    /// <summary>A header, and a row a decision.</summary>
    public void WriteDecisions(Stream stream)
    {
        using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        string[] commands = ["", .. model.ClassNames.Select(CsvText.Escape)];
        writer.WriteLine("time,score,state,command,task,evidence,drift,electrodes");
        foreach (DecisionRow row in replay.Decisions)
        {
            const double One = Decision.One;
            string bad = row.BadChannels == 0 ? ""
                : CsvText.Escape(string.Join(' ', model.Channels.Where((_, c) => ((row.BadChannels >> c) & 1) != 0)));
            writer.WriteLine(string.Create(CultureInfo.InvariantCulture,
                $"{row.Time:0.0#####},{row.Score / One:0.0#####},{SignalStates.Name(row.State)},{commands[row.Command + 1]},"
                + $"{row.TaskScore / One:0.0#####},{row.Evidence / One:0.0##},{row.Drift / One:0.0##},{bad}"));
        }
    }

    private Problem? ScaleWarning()
    {
        double Share(params SignalState[] faults) => (double)replay.Decisions.Count(row => faults.Contains(row.ChannelState)
            && 2 * BitOperations.PopCount((ulong)row.BadChannels) > model.Channels.Count) / replay.Decisions.Count;
        double loud = Share(SignalState.Noisy, SignalState.Spike), flat = Share(SignalState.Flat);
        (string fault, string size, double share) = loud > flat ? ("noisy", "larger", loud) : ("flat", "smaller", flat);
        return share > WrongScaleShare
            ? new Problem(
                $"Most electrodes were {fault} together in {Percent(share)} of the windows: the signal is far {size} than the "
                + $"calibration's.",
                $"Check the amplifier's gain, or give the recording's true unit with {Setting.Unit}. If both are right, check "
                + $"the reference and ground leads.")
            : null;
    }

    private static string Percent(double share) => string.Create(CultureInfo.InvariantCulture, $"{100 * share:0}%");
}
