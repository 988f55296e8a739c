using EdgeBci.Core;
using EdgeBci.Simulator.Faults;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Robustness;

/// <summary>Signal that must give no command, injected into real test sessions.</summary>
internal static class WrongSignalCases
{
    private const double Midway = 70.1;

    public static bool IsNamed(DecisionRow row) => row.State is SignalState.NoWearer or SignalState.Mismatch or SignalState.Mains;

    public static IEnumerable<Figure> NoWearer(Pair pair)
    {
        Signal signal = pair.Signal with { Samples = [.. pair.Signal.Samples.Take((int)(130 * pair.Signal.Rate))] };
        var cases = from kind in (string[])["no-wearer", "no-wearer-pink"]
                    from size in (double[])[0.5, 3, 30]
                    from hum in (string[])["", "=200,hz=50", "=2000,hz=60.05"]
                    from start in (double[])[0, Midway]
                    select (start,
                        Faults: (string[])[$"{kind}@{start}={size}", .. hum == "" ? [] : (string[])[$"mains@{start}{hum}"]]);
        foreach ((double start, string[] faults) in cases)
        {
            Replay replay = pair.Play(signal, faults.Select(Fault.Parse));
            yield return new("Headset off: commands after 1 s, or from power-on, worst", "0",
                Commands(replay, start == 0 ? 0 : start + 1), Worst: true);
            yield return new("Headset off: seconds until named, worst", "at most 3",
                Named(replay, start, SignalState.NoWearer), Worst: true);
            yield return new("Headset off: later decisions that are ok, % at worst", "",
                100 * replay.Decisions.Where(row => row.Time > start + 3).Average(row => row.Valid ? 1.0 : 0), Worst: true);
        }
    }

    public static IEnumerable<Figure> Swap(Pair pair)
    {
        foreach (double start in (double[])[0, Midway])
        {
            Replay replay = pair.Play(pair.Signal, Fault.Parse($"swap:C3+C4@{start}"));
            yield return new("C3 and C4 swapped: commands after 25 s, worst", "0", Commands(replay, start + 25), Worst: true);
            yield return new(
                "C3 and C4 swapped: seconds until named, worst", "", Named(replay, start, SignalState.Mismatch), Worst: true);
        }
    }

    public static IEnumerable<Figure> Hum(Pair pair)
    {
        foreach (double hertz in (double[])[50, 60, 50.3, 59.6])
        {
            Replay replay = pair.Play(pair.Signal, Fault.Parse($"mains@0=2000,hz={hertz},spread=2"), Fault.Parse("lost@0=0.01"));
            yield return new($"2 mV of hum at {hertz} Hz, with 1% of frames lost: loss", "at most 3",
                pair.Accuracy(pair.Clean) - pair.Accuracy(replay));
        }

        Replay drowned = pair.Play(pair.Signal, Fault.Parse($"mains@{Midway}=30000,hz=50.3"));
        yield return new("30 mV of hum: seconds until named, worst", "", Named(drowned, Midway, SignalState.Mains), Worst: true);
    }

    private static int Commands(Replay replay, double after) =>
        replay.Decisions.Count(row => row.Command != Decision.NoCommand && row.Time > after);

    private static double Named(Replay replay, double start, SignalState state) => replay.Decisions
        .Where(row => row.Time > start && row.State == state).Select(row => row.Time).FirstOrDefault(replay.Seconds) - start;
}
