using EdgeBci.Models.Design;

namespace EdgeBci.Training.Signals;

/// <summary>Consecutive hops of one run, from <paramref name="First"/> up to but not including <paramref name="End"/>.</summary>
internal readonly record struct HopRange(int First, int End)
{
    // So that rounding does not lose a hop whose edge is exactly on the interval's.
    private const double Slack = 1e-6;

    public int Count => Math.Max(0, End - First);

    /// <summary>The hops that lie wholly between two times, in seconds from the run's start.</summary>
    public static HopRange Within(double start, double end, Schedule schedule) =>
        new((int)Math.Ceiling((start / schedule.HopSeconds) - Slack), (int)Math.Floor((end / schedule.HopSeconds) + Slack));

    public bool Covers(HopRange other) => other.First >= First && other.End <= End;

    public int[] All() => [.. Enumerable.Range(First, Count)];
}
