using EdgeBci.Recordings;
using EdgeBci.Recordings.Studies;

namespace EdgeBci.Training.Tests.Starters;

/// <summary>The real recordings that the starter and the prior are measured on.</summary>
internal static class RealRuns
{
    public static Study Study(string name) => Recordings.Studies.Study.Read(Needs.Data($"{name}.json"));

    /// <summary>The pairs of a study whose test sessions differ.</summary>
    public static StudyPair[] TestSessions(Study study) => [.. study.Pairs.DistinctBy(pair => pair.Test[0])];

    public static Recording[] Open(IEnumerable<string> paths) => [.. paths.Select(path => Recording.Open(path))];

    /// <summary>A copy in memory, under another name, of the first seconds of some channels.</summary>
    public static Recording Copy(
        Recording source, IReadOnlyList<string> channels, double seconds = double.MaxValue, Func<int[][], int[][]> change = null)
    {
        int[][] counts = [.. source.ReadAll(source.Select(channels))
            .Select(own => own[..(int)Math.Min(own.Length, seconds * source.Rate)])];
        return Recording.FromCounts(
            "copy", source.Rate, channels, change?.Invoke(counts) ?? counts, source.Events.Where(cue => cue.Onset < seconds));
    }
}
