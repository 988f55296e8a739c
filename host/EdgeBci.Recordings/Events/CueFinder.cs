using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.EventFiles;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Recordings.Events;

/// <summary>Turns a recording's events into trials.</summary>
internal static class CueFinder
{
    /// <summary>A pause must hold the default interval to be a trial of rest. In seconds.</summary>
    public const double ShortestPause = 3;

    // Of a cue that does not say how long its task lasts.
    private const double UsualTaskSeconds = 4;

    /// <summary>The cues of all classes, in order, with blocks cut up if the recording was opened with a split.</summary>
    public static Cue[] Cues(this Recording recording, ClassMap classes)
    {
        classes = classes.In([recording]);
        HashSet<string>[] codes = [.. classes.Codes.Select(recording.CodesOf)];
        if (codes.SelectMany(set => set).CountBy(code => code).FirstOrDefault(entry => entry.Value > 1).Key is { } shared)
        {
            throw new InputException($"{recording.Path}: Two classes match the event {shared}. Give each its own code.");
        }

        var marks = new Rejections(recording.Events);
        bool zeros = classes.Codes.SelectMany(ClassCode.Members).Contains("0");
        RecordingEvent[] events =
            [.. recording.StandingEvents().Concat(zeros ? recording.ZeroLabels : []).OrderBy(e => e.Onset)];
        double[] onsets = [.. events.Select(e => e.Onset)];
        double? split = recording.Options.Split;
        var usual = Interval.Default(recording.Options);
        int pauses = Array.IndexOf(classes.Codes, ClassCode.Pauses);
        List<Cue> cues = [];
        int block = 0;
        double idleSince = usual.Start;

        void AddBlock(RecordingEvent e, double end, int label)
        {
            foreach ((double onset, double duration) in Pieces(e, Math.Min(end, recording.Seconds), split))
            {
                Limits.CheckEvents(cues.Count + 1);
                cues.Add(new Cue(Math.Max(onset, 0), duration, label, block, marks.Cover(onset, duration)));
            }

            block++;
        }

        // A marker that was sent or logged twice is one trial.
        foreach (RecordingEvent e in events.DistinctBy(e => (e.Onset, e.Code)))
        {
            if (Retakes.IsMark(e))
            {
                idleSince = Math.Max(idleSince, e.Onset + e.Duration);
                continue;
            }

            int label = Array.FindIndex(codes, set => set.Contains(e.Code));
            if (label < 0 || e.Onset < -1 / recording.Rate)
            {
                continue;
            }

            int next = Sorted.CountUpTo(onsets, e.Onset);
            double end = e.TaskSeconds > 0 ? e.Onset + e.TaskSeconds : next < onsets.Length ? onsets[next] : recording.Seconds;
            double task = e.TaskSeconds > 0 || split != null ? end - e.Onset : UsualTaskSeconds;
            if (pauses >= 0 && e.Onset - idleSince >= Math.Max(ShortestPause, usual.Seconds) - (1 / recording.Rate))
            {
                // The end of a pause is the most like plain rest, since the rhythms rebound just after a movement.
                double seconds = Math.Max(Math.Min(e.Onset - idleSince, task), usual.End);
                AddBlock(new RecordingEvent(e.Onset - seconds, seconds, ClassCode.Pauses), e.Onset, pauses);
            }

            AddBlock(e, end, label);
            idleSince = Math.Max(idleSince, e.Onset + task);
        }

        return [.. cues.OrderBy(cue => cue.Onset)];
    }

    /// <summary>A warning if the interval runs from one cue into the next, or null.</summary>
    public static Problem? OverlapWarning(this Recording recording, IReadOnlyList<Cue> cues, Interval interval)
    {
        double[] tight = [.. cues.Zip(cues.Skip(1), (cue, next) => next.Onset - cue.Onset)
            .Where(room => room < interval.End - (1.5 / recording.Rate))];
        return tight.Length == 0
            ? null
            : new Problem(
                $"{recording.Name}: The interval {interval} runs into the next cue in {tight.Length} of {cues.Count} trials; "
                + $"cues come as little as {Numbers.Show(tight.Min())} s apart.",
                $"End it sooner with {Setting.Interval}.");
    }

    /// <summary>The codes in this recording that a class's code means. Runs may spell a movement differently.</summary>
    public static HashSet<string> CodesOf(this Recording recording, string code) =>
        [.. ClassCode.Members(code).SelectMany(member => Matching(recording, member))];

    private static string[] Matching(Recording recording, string code)
    {
        HashSet<string> present = [.. recording.Events.Concat(recording.ZeroLabels.Take(1)).Select(e => e.Code)];
        if (recording.Options.LabelsFile != null && !present.Contains(code))
        {
            code = LabelFile.GrazCode(code) ?? code;
        }

        string[] matching = EventCodes.Matching(code, present);
        return matching.Length == 0 && EventCodes.Movement(code) is { } movement
            ? [.. present.Where(other => EventCodes.Movement(other) == movement)]
            : matching;
    }

    private static IEnumerable<(double Onset, double Duration)> Pieces(RecordingEvent block, double end, double? split)
    {
        if (split is not { } length)
        {
            return [(block.Onset, block.TaskSeconds)];
        }

        // A block that is one sample short of a whole trial still gives it.
        int count = (int)Math.Clamp(((end - block.Onset) / length) + 0.01, 0, Limits.Events + 1);
        return Enumerable.Range(0, count).Select(i => (block.Onset + (i * length), length));
    }
}
