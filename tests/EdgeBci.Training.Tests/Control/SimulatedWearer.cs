using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Training.Tests.Control;

/// <summary>One simulated person's recordings, at a low rate to save time. The usual ones are made once.</summary>
internal static class SimulatedWearer
{
    private static readonly Lazy<Recording> First = new(() => Record(1, 6, [Imagery.Left, Imagery.Right]));
    private static readonly Lazy<Recording> Second = new(() => Record(2, 8, [Imagery.Left, Imagery.Right]));
    private static readonly Lazy<TrainingResult> Model = new(() => Trainer.Train([Today], Quick));

    public static TrainingSettings Quick { get; } = new() { Folds = 3 };

    /// <summary>Left and right.</summary>
    public static Recording Today => First.Value;

    public static Recording Tomorrow => Second.Value;

    /// <summary>On <see cref="Today"/>.</summary>
    public static TrainingResult Trained => Model.Value;

    public static Recording Record(int day, double minutes, Imagery[] classes) => Runs(day, minutes, [classes])[0];

    /// <summary>Consecutive runs of one sitting. A run with no classes is plain rest.</summary>
    /// <param name="pause">The fewest seconds between tasks.</param>
    public static Recording[] Runs(int day, double minutes, Imagery[][] classes, double pause = 3)
    {
        var wearer = new Wearer(new WearerOptions { Day = day, Rate = 125 });
        return [.. classes.Select((own, run) =>
        {
            var plan = new CuePlan { Classes = own, RestSeconds = (pause, pause + 1) };
            var cues = own is [] ? [] : plan.Fill(60 * minutes, new SeededNoise("cues", day, run));
            var session = new CuedSession(wearer, 60 * minutes, cues);
            return Recording.FromCounts(
                $"day{day}-{run + 1}", session.Rate, session.Channels, session.ReadCounts(),
                session.Cues.Select(cue => new RecordingEvent(cue.Onset, cue.Duration, cue.Imagery.Name())));
        })];
    }

    /// <summary>The same signal with other cues.</summary>
    public static Recording Recued(this Recording run, IEnumerable<RecordingEvent> cues) => Recording.FromCounts(
        "recued", run.Rate, WearerOptions.DefaultChannels, run.ReadAll(run.Select(WearerOptions.DefaultChannels)), cues);

    public static SessionResult Play(this TrainingResult trained, Recording day, ReplayControls controls = null) =>
        new TestSession(ModelFile.From(trained.Image), [day]).Evaluate(controls: controls);
}
