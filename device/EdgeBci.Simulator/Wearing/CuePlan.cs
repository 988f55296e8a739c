namespace EdgeBci.Simulator.Wearing;

/// <summary>An instruction to imagine a movement. Times are in seconds from the session's start.</summary>
internal readonly record struct PlannedCue(Imagery Imagery, double Onset, double Duration);

/// <summary>The cues of a calibration: its classes in balanced random order, with rests of random length between.</summary>
internal sealed record CuePlan
{
    private const int RoundsPerBlock = 3;

    public IReadOnlyList<Imagery> Classes { get; init; } = [Imagery.Left, Imagery.Right];

    public double LeadInSeconds { get; init; } = 5;

    public double TaskSeconds { get; init; } = 4;

    public (double Shortest, double Longest) RestSeconds { get; init; } = (3, 4);

    /// <summary>As many whole rounds of one cue a class as fit, each cue with its rest.</summary>
    public IReadOnlyList<PlannedCue> Fill(double seconds, SeededNoise noise)
    {
        double trial = TaskSeconds + ((RestSeconds.Shortest + RestSeconds.Longest) / 2);
        int rounds = (int)Math.Max(0, (seconds - LeadInSeconds) / trial / Classes.Count);
        var cues = new List<PlannedCue>();
        double onset = LeadInSeconds, rest = 0;
        foreach (int label in Order(rounds, noise, Classes.Count))
        {
            cues.Add(new PlannedCue(Classes[label], onset, TaskSeconds));

            // Every second rest makes up for the one before, so the session ends on time.
            rest = cues.Count % 2 == 1
                ? noise.Between(RestSeconds.Shortest, RestSeconds.Longest)
                : RestSeconds.Shortest + RestSeconds.Longest - rest;
            onset += TaskSeconds + rest;
        }

        return cues;
    }

    /// <summary>Class indices, shuffled in balanced blocks so that a session cut short is still nearly balanced.</summary>
    public static List<int> Order(int rounds, SeededNoise noise, int classes = 2)
    {
        var order = new List<int>();
        foreach (int[] block in Enumerable.Range(0, classes * rounds).Select(i => i % classes).Chunk(classes * RoundsPerBlock))
        {
            for (int i = block.Length - 1; i > 0; i--)
            {
                int other = noise.Below(i + 1);
                (block[i], block[other]) = (block[other], block[i]);
            }

            order.AddRange(block);
        }

        return order;
    }
}
