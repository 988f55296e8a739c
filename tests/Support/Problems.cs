using EdgeBci.Recordings.Wording;

namespace EdgeBci.Tests;

internal static class Problems
{
    /// <summary>As the command line words them.</summary>
    public static string[] Texts(this IEnumerable<Problem> problems) => Vocabulary.CommandLine.Say(problems);
}
