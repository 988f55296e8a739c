using EdgeBci.Core;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Training.Updating;

/// <summary>
/// The scores that a wearer's models gave on signal that they had not seen. Confidence and thresholds come from these, so a short
/// round adds to the evidence and does not replace it. Every model's scores are in standard deviations, so they can be pooled.
/// </summary>
internal static class HeldOutScores
{
    // Half an hour: about 200 trials.
    private const int MostHops = 7200;

    // Scores are kept in Q10.
    private const int DroppedBits = 6;

    /// <summary>The newest replays, as many as are kept.</summary>
    public static IEnumerable<Replay> Newest(IReadOnlyList<Replay> replays)
    {
        int hops = 0;
        return replays.Reverse().Select(Shortened).TakeWhile(replay => (hops += replay.Decisions.Count) <= MostHops).Reverse();
    }

    public static void Write(BinaryWriter writer, Replay replay)
    {
        writer.WriteAll(replay.RunEnds, writer.Write);
        writer.WriteAll(replay.Cues, cue =>
        {
            writer.Write(cue.Onset);
            writer.Write(cue.Duration);
            writer.Write((byte)cue.Label);
        });
        writer.WriteAll(replay.Decisions, row =>
        {
            writer.Write((byte)(!row.Valid ? 0 : row.CatchingUp ? 1 : 2));
            foreach (int score in Enumerable.Range(0, replay.Classes).Select(k => row.Scores[k]).Append(row.TaskScore))
            {
                writer.Write(short.CreateSaturating(score >> DroppedBits));
            }
        });
    }

    public static Replay Read(BinaryReader reader, Model model)
    {
        int classes = model.ClassNames.Length, hops = 0;
        double hopSeconds = model.HopFrames * 1000.0 / model.RateMilliHz;
        double[] ends = reader.ReadAll(reader.ReadDouble);
        TimedCue[] cues = reader.ReadAll(() => new TimedCue(reader.ReadDouble(), reader.ReadDouble(), reader.ReadByte()));
        DecisionRow[] rows = reader.ReadAll(() =>
        {
            byte trust = reader.ReadByte();
            int[] scores = [.. Enumerable.Range(0, classes).Select(_ => reader.ReadInt16() << DroppedBits)];
            return new DecisionRow
            {
                Time = ++hops * hopSeconds,
                State = trust == 0 ? SignalState.Noisy : SignalState.Ok,
                CatchingUp = trust == 1,
                Scores = PerClass.Of(scores),
                Score = scores[1] - scores[0],
                TaskScore = reader.ReadInt16() << DroppedBits,
            };
        });
        return cues.All(cue => cue.Label < classes && double.IsFinite(cue.Onset + cue.Duration))
            ? new Replay(model, rows, cues, ends, 0)
            : throw new InvalidDataException();
    }

    private static Replay Shortened(Replay replay)
    {
        double end = MostHops * replay.HopSeconds;
        return replay.Decisions.Count <= MostHops ? replay : replay with
        {
            Decisions = [.. replay.Decisions.Take(MostHops)],
            Cues = [.. replay.Cues.Where(cue => cue.Onset < end)],
            RunEnds = [.. replay.RunEnds.Where(own => own < end), end],
        };
    }
}
