using MathNet.Numerics.Statistics;

namespace EdgeBci.Benchmarks.Table;

/// <summary>What one process took, from its start to its exit.</summary>
/// <param name="Megabytes">Peak resident memory, in millions of bytes.</param>
internal sealed record Cost(double Seconds, double ProcessorSeconds, double Megabytes)
{
    /// <summary>Runs the commands in turn, so that a change of load falls on all alike, and gives each one's medians.</summary>
    public static Cost[] InTurn(int rounds, params string[][] commands)
    {
        Cost[][] taken = [.. Enumerable.Range(0, rounds).Select(_ => commands.Select(Of).ToArray())];
        return [.. commands.Select((_, i) => new Cost(
            taken.Select(round => round[i].Seconds).Median(),
            taken.Select(round => round[i].ProcessorSeconds).Median(),
            taken.Select(round => round[i].Megabytes).Median()))];
    }

    public static Cost Of(string[] command)
    {
        string report = Path.GetTempFileName();
        try
        {
            Child.Run(["time", "--format", "%e %U %S %M", "--output", report, .. command]);
            double[] fields = [.. File.ReadAllText(report).Split(' ').Select(Child.Number)];
            return new Cost(fields[0], fields[1] + fields[2], fields[3] * 1024 / 1e6);
        }
        finally
        {
            File.Delete(report);
        }
    }

    public override string ToString() => $"{Seconds:0.00} s ({ProcessorSeconds:0.00} s of CPU)";
}
