using System.Globalization;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Reports.Pages;

namespace EdgeBci.Reports;

/// <summary>The command line that repeats a run, and the facts about its recordings.</summary>
internal static class RepeatCommand
{
    public static string Version => typeof(RepeatCommand).Assembly.GetName().Version!.ToString(3);

    /// <param name="flags">One without a value is left out, and one whose value is empty stands alone.</param>
    public static Html Of(
        IEnumerable<string> command, IReadOnlyList<Recording> recordings, IEnumerable<(string Name, string? Value)> flags)
    {
        ReadOptions read = recordings[0].Options;
        (string Name, string? Value)[] all =
        [
            .. flags,
            ("--input-rate", Number(read.Rate)),
            ("--unit", read.Unit),
            ("--names", read.Names is null ? null : string.Join(',', read.Names)),
            ("--marker-column", read.MarkerColumn),
            ("--stream", read.Stream),
            ("--split", Number(read.Split)),
            .. recordings.Select(recording => ("--events", Path.GetFileName(recording.Options.EventsFile))),
            .. recordings.Select(recording => ("--labels", Path.GetFileName(recording.Options.LabelsFile))),
        ];
        IEnumerable<string> words = command
            .Concat(recordings.Select(recording => recording.Name.StartsWith('-') ? $"./{recording.Name}" : recording.Name))
            .Concat(all.Where(flag => flag.Value is not null)
                .SelectMany(flag => flag.Value == "" ? [flag.Name] : (string[])[flag.Name, flag.Value!]));
        return Blocks.Command("edgebci", words.Select(ShellWord.Quoted));
    }

    public static string? Number(double? value) => value?.ToString(CultureInfo.InvariantCulture);

    public static Html Recordings(IEnumerable<Recording> recordings) => Blocks.Table(
        ["Recording", "Format", "Rate, Hz", "Seconds", "Gaps"],
        recordings.Select(recording => (string[])
        [
            recording.Name,
            recording.Format,
            Numbers.Show(recording.Rate),
            Blocks.Number(recording.Seconds),
            $"{recording.Gaps.Count}",
        ]));

    public static string Describe(IReadOnlyList<Recording> recordings) =>
        (recordings.Count <= 3
            ? string.Join(", ", recordings.Select(recording => recording.Name))
            : $"{recordings[0].Name} and {recordings.Count - 1} more")
        + $" · {Blocks.Number(recordings.Sum(recording => recording.Seconds) / 60)} minutes";
}
