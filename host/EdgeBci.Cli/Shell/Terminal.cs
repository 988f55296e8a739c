using System.CommandLine;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Cli.Shell;

/// <summary>
/// A command's output: results to standard output, as text or as one JSON object, and all else to standard error.
/// </summary>
internal sealed class Terminal(ParseResult parsed)
{
    private readonly TextWriter _output = parsed.InvocationConfiguration.Output;
    private readonly TextWriter _error = parsed.InvocationConfiguration.Error;
    private readonly List<string> _warnings = [];

    public static Option<bool> JsonOption { get; } = new("--json")
    {
        Description = "Print the result as one JSON object.",
        Recursive = true,
    };

    public bool Json { get; } = parsed.GetValue(JsonOption);

    /// <summary>Whether a person is watching standard error, so that it may be redrawn.</summary>
    public bool Interactive => ReferenceEquals(_error, Console.Error) && !Console.IsErrorRedirected;

    /// <summary>One line of the result. With <c>--json</c> it is left out.</summary>
    public void Line(string text = "")
    {
        if (!Json)
        {
            _output.WriteLine(Printable(text));
        }
    }

    /// <summary>Progress, or a remark that is not part of the result.</summary>
    public void Note(string text) => _error.WriteLine(Printable(text));

    [OverloadResolutionPriority(1)]
    public void Warn(params IEnumerable<Problem> warnings) => Warn(Vocabulary.CommandLine.Say(warnings));

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings.Where(warning => !_warnings.Contains(warning)))
        {
            _warnings.Add(warning);
            Note($"warning: {warning}");
        }
    }

    /// <summary>With <c>--json</c>, prints the result and the warnings given so far.</summary>
    public void Result(Func<JsonObject> build)
    {
        if (Json)
        {
            JsonObject result = build();
            result["warnings"] = new JsonArray([.. _warnings.Select(warning => JsonValue.Create(warning))]);
            _output.WriteLine(result.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));
        }
    }

    /// <summary>Shows control characters as escapes, so that a name from a file cannot steer the terminal.</summary>
    public static string Printable(string text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (char c in text)
        {
            bool steers = char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            _ = steers ? printable.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}") : printable.Append(c);
        }

        return printable.ToString();
    }
}
