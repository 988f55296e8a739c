using EdgeBci.Core;
using EdgeBci.Simulator.Faults;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Robustness;

/// <summary>A whole session in memory, with its cues.</summary>
internal sealed record Signal(
    IReadOnlyList<string> Channels, double Rate, IReadOnlyList<Signal.Sample> Samples, IReadOnlyList<TimedCue> Cues)
{
    public double Seconds => Samples.Count / Rate;

    public static Signal Of(IReadOnlyList<ReplayRun> runs, IReadOnlyList<string> channels, double rate)
    {
        List<Sample> samples = [];
        List<TimedCue> cues = [];
        foreach (ReplayRun run in runs)
        {
            double start = samples.Count / rate;
            samples.AddRange(run.Frames.Select(frame => new Sample([.. frame.Counts], frame.Railed, frame.Marks)));
            cues.AddRange(run.Cues.Select(cue => cue with { Onset = cue.Onset + start })
                .Where(cue => cue.Onset + cue.Duration <= samples.Count / rate));
        }

        return new Signal(channels, rate, samples, cues);
    }

    public IEnumerable<Frame> Frames(params IEnumerable<Fault> faults)
    {
        var frame = new Frame(Channels.Count);
        var injector = new FaultInjector(faults, Channels, Rate);
        foreach (Sample sample in Samples)
        {
            sample.Counts.CopyTo(frame.Counts, 0);
            (frame.Railed, frame.LeadOff, frame.Marks) = (sample.Railed, 0, sample.Marks);
            injector.Apply(frame);
            yield return frame;
        }
    }

    internal readonly record struct Sample(int[] Counts, long Railed, FrameMarks Marks);
}
