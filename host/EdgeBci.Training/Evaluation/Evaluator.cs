using EdgeBci.Core;

namespace EdgeBci.Training.Evaluation;

/// <summary>Plays sessions through the very runtime that the device runs.</summary>
internal static class Evaluator
{
    // About three days of decisions. A damaged file may claim any length.
    private const int MostRoom = 1 << 20;

    /// <summary>Adaptation carries over from run to run. Each run's first frame is marked as a restart by its source.</summary>
    /// <param name="observer">Called at each decision, for those who want to see features or filters.</param>
    public static Replay Run(
        Model model, IEnumerable<ReplayRun> runs, AdaptationMode mode = AdaptationMode.On, Action<Runtime>? observer = null)
    {
        double rate = model.RateMilliHz / 1000.0;
        var runtime = Runtime.For(model);
        runtime.Apply(ControlKind.Adaptation, (int)mode, 0);
        ReplayRun[] all = [.. runs];
        List<DecisionRow> decisions = new((int)Math.Min(all.Sum(run => run.ExpectedFrames) / model.HopFrames, MostRoom));
        List<TimedCue> cues = [];
        List<double> ends = [];
        foreach (ReplayRun run in all)
        {
            double start = runtime.Samples / rate;
            foreach (Frame frame in run.Frames)
            {
                if (runtime.Push(frame))
                {
                    decisions.Add(DecisionRow.Of(runtime.Decision, rate) with { CatchingUp = runtime.CatchingUp });
                    observer?.Invoke(runtime);
                }
            }

            double end = runtime.Samples / rate;
            cues.AddRange(run.Cues.Select(cue => cue with { Onset = cue.Onset + start })
                .Where(cue => cue.Onset < end).OrderBy(cue => cue.Onset));
            ends.Add(end);
        }

        return new Replay(model, decisions, cues, ends, runtime.Saturations);
    }
}
