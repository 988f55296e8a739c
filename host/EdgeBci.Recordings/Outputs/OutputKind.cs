using System.Text;
using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Outputs;

/// <summary>A kind of file that we write, known by how it begins. Each also knows the files of earlier releases.</summary>
/// <param name="name">With its article, as in "a report".</param>
/// <param name="begins">Gets the file's first bytes, as a character each.</param>
internal sealed class OutputKind(string name, string extension, Func<string, bool> begins)
{
    // A report's title can list many recordings.
    private const int HeadBytes = 1 << 16;

    // EDF+'s "local recording identification": Startdate, the date, an administrative code, who made it, and the equipment.
    private const int IdentificationOffset = 88, IdentificationBytes = 80;

    // A flight log begins with a block's kind and length.
    private const int FlightMagicOffset = 5;

    public static OutputKind Model { get; } = new("a model", ".ebm", head => Has(head, 0, "EBCI"));

    public static OutputKind Calibration { get; } = new("a model's calibration", ".cal", head => Has(head, 0, "EBCC"));

    public static OutputKind FlightLog { get; } = new("a flight log", ".ebl", head => Has(head, FlightMagicOffset, "EBFL"));

    public static OutputKind Report { get; } = new(
        "an EdgeBci report", ".html",
        head => Has(head, 0, "<!doctype html>") && head.Contains(" EdgeBci</title>", StringComparison.Ordinal));

    public static OutputKind Decisions { get; } =
        new("a table of decisions", ".csv", head => Has(head, 0, "time,score,state,command,"));

    public static OutputKind Features { get; } =
        new("a table of features", ".csv", head => Has(head, 0, "time,state,score,band0_filter0"));

    public static OutputKind Export { get; } = new("an exported model", ".json", head => Has(head, 0, "{\n  \"edgebciExport\""));

    public static OutputKind Prior { get; } = new("a prior", ".prior", head => Has(head, 0, "# EdgeBci prior"));

    public static OutputKind JUnit { get; } = new(
        "an EdgeBci test result", ".xml",
        head => head.Split('\n', 3) is [_, string root, _] && Has(root, 0, "<testsuites name=\"edgebci "));

    /// <summary>Whoever wrote it.</summary>
    public static OutputKind AnyBdf { get; } = new("a BDF recording", ".bdf", head => Has(head, 0, "\u00FFBIOSEMI"));

    public static OutputKind OwnBdf { get; } =
        new("a recording that EdgeBci wrote", ".bdf", head => Identification(head) is [.., "EdgeBci"]);

    /// <summary>What a device recorded has a date, and what was simulated has none.</summary>
    public static OutputKind SimulatedBdf { get; } =
        new("a simulated recording", ".bdf", head => Identification(head) is [_, "X", _, "X", "EdgeBci"]);

    public static OutputKind ConvertedBdf { get; } =
        new("a converted recording", ".bdf", head => Identification(head) is [.., "convert", "EdgeBci"]);

    public string Name => name;

    /// <summary>The usual one, for advice. It plays no part in telling a file's kind.</summary>
    public string Extension => extension;

    /// <summary>Whether a file of this kind can take the place with no loss: it is free, empty, or holds this kind.</summary>
    public bool MayReplace(string path) => Head(path) is var head && (head.Length == 0 || begins(head));

    private static bool Has(string head, int offset, string text) =>
        string.CompareOrdinal(head, Math.Min(offset, head.Length), text, 0, text.Length) == 0;

    private static string[] Identification(string head) =>
        Has(head, 0, "\u00FFBIOSEMI") && head.Length >= IdentificationOffset + IdentificationBytes
            ? head.Substring(IdentificationOffset, IdentificationBytes).TrimEnd().Split(' ')
            : [];

    private static string Head(string path)
    {
        if (FileKinds.Of(Path.GetFullPath(path)) != FileKind.Regular)
        {
            return "";
        }

        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            byte[] head = new byte[HeadBytes];
            return Encoding.Latin1.GetString(head, 0, file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot tell what {path} holds: {error.Message}", "Choose another name.", error);
        }
    }
}
