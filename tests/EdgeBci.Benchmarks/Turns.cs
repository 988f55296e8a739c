using System.Diagnostics;

namespace EdgeBci.Benchmarks;

/// <summary>Times short jobs in turn, so that a change of load or clock speed falls on all of them alike.</summary>
internal static class Turns
{
    /// <summary>Each job's seconds in each round. The first half of the rounds only warms up, and is left out.</summary>
    public static double[][] Seconds(int rounds, params Action[] jobs)
    {
        double[][] seconds = [.. jobs.Select(_ => new double[rounds])];
        for (int round = 0; round < rounds; round++)
        {
            for (int job = 0; job < jobs.Length; job++)
            {
                long start = Stopwatch.GetTimestamp();
                jobs[job]();
                seconds[job][round] = (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
            }
        }

        return [.. seconds.Select(own => own[(rounds / 2)..])];
    }
}
