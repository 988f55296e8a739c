using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Rhythms;

namespace EdgeBci.Reports.Analysis;

/// <summary>One replay of a session, and what went on inside the runtime meanwhile.</summary>
internal sealed record WatchedReplay(SessionResult Result, RuntimeTrace Trace)
{
    public static WatchedReplay Of(TestSession session, ModelDesign design, AdaptationMode mode, ReplayControls? controls)
    {
        var trace = new RuntimeTrace(design);
        return new WatchedReplay(session.Evaluate(mode, trace.Observe, controls), trace);
    }

    public double Share(Func<DecisionRow, bool> test) =>
        Result.Replay.Decisions.Select(row => test(row) ? 1.0 : 0).DefaultIfEmpty().Average();

    /// <summary>Each trial's mean features. Without cues, those of every few seconds, labelled -1.</summary>
    public IEnumerable<(int Label, double X, double Y)> Features()
    {
        const int MostPoints = 150;
        Replay replay = Result.Replay;
        (double start, double end) = Result.Interval;
        double apart = Math.Max(end - start, replay.Seconds / MostPoints);
        IEnumerable<TimedCue> cues = Result.Trials.Trials.Count > 0
            ? Result.Trials.Trials.Select(trial => trial.Cue)
            : Enumerable.Range(0, (int)(replay.Seconds / apart)).Select(i => new TimedCue((i * apart) - start, 0, -1));
        foreach (TimedCue cue in cues)
        {
            int first = replay.IndexAt(cue.Onset + start + replay.WindowSeconds);
            int[] valid = [.. Enumerable.Range(first, Math.Max(0, replay.IndexAt(cue.Onset + end) - first))
                .Where(i => replay.Decisions[i].Valid)];
            if (valid.Length > 0)
            {
                (double x, double y) =
                    Trace.Plane.Place(Trace.Powers[0].Select((_, f) => (double)valid.Average(i => Trace.Powers[i][f])));
                yield return (cue.Label, x, y);
            }
        }
    }
}

/// <summary>A session replayed with adaptation off and on, and measured: what the report and the diagnosis draw on.</summary>
internal sealed class SessionReview
{
    private const double UncuedSpacingSeconds = 10;

    /// <param name="mode">The replay that the report is about.</param>
    /// <exception cref="InputException">The recordings do not fit the model.</exception>
    public SessionReview(
        ModelFile model, IReadOnlyList<Recording> recordings, ClassMap? classes = null, Interval? interval = null,
        AdaptationMode mode = AdaptationMode.On, ReplayControls? controls = null)
    {
        (Model, Recordings) = (model, recordings);
        Session = new TestSession(model, recordings, classes, interval);
        Classes = ClassMap.ForModel(new ClassMap([.. model.ClassNames], [.. model.ClassCodes]), classes, recordings, []);
        Design = model.Design with { Interval = Session.Interval };
        Off = WatchedReplay.Of(Session, Design, AdaptationMode.Off, controls);
        Adapted = WatchedReplay.Of(Session, Design, mode == AdaptationMode.Off ? AdaptationMode.On : mode, controls);
        Shown = mode == AdaptationMode.Off ? Off : Adapted;
        Day = new DayCovariance(Off.Trace.Samples, Off.Trace.Band);
        Spectra = new TrialSpectra(HasCues ? Session.Runs : Session.Runs.Zip(recordings, Tiled), Design);
    }

    public ModelFile Model { get; }

    public ModelDesign Design { get; }

    public IReadOnlyList<Recording> Recordings { get; }

    public ClassMap Classes { get; }

    public TestSession Session { get; }

    public WatchedReplay Off { get; }

    public WatchedReplay Adapted { get; }

    public WatchedReplay Shown { get; }

    public DayCovariance Day { get; }

    /// <summary>Of the trials or, without cues, of stretches all through the session.</summary>
    public TrialSpectra Spectra { get; }

    public bool HasCues => Off.Result.Trials.Trials.Count > 0;

    private static ReplayRun Tiled(ReplayRun run, Recording recording) => run with
    {
        Cues = [.. Enumerable.Range(0, (int)(recording.Seconds / UncuedSpacingSeconds))
            .Select(i => new TimedCue(i * UncuedSpacingSeconds, 0, 0))],
    };
}
