using System.CommandLine;
using EdgeBci.Recordings;
using EdgeBci.Reports.Pages;

namespace EdgeBci.Cli.Shell;

/// <summary>The <c>--report</c> option.</summary>
internal sealed class ReportOption : Option<string>
{
    public ReportOption()
        : base("--report")
    {
        HelpName = "FILE.html";
        Description = "Write a report with plots, as one file that any browser opens.";
    }

    /// <summary>Builds and writes the report, if one was asked for.</summary>
    public static void Write(string? path, Func<ReportPage> build, Terminal terminal)
    {
        if (path is not null)
        {
            build().Save(path);
            terminal.Note($"Wrote the report {path}.");
        }
    }

    /// <summary>Where to write it, checked before any work is done; null if no report is wanted.</summary>
    public string? Read(ParseResult parsed, IEnumerable<string> inputs, string? otherOutput = null)
    {
        if (parsed.GetValue(this) is not { } path)
        {
            return null;
        }

        AtomicFile.CheckTarget(path, inputs);
        return otherOutput is { Length: > 0 } && AtomicFile.AreSame(path, otherOutput)
            ? throw new InputException($"--report {path} is also another output. Give each its own name.")
            : path;
    }
}
