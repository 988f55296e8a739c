using System.CommandLine;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Reports.Pages;

namespace EdgeBci.Cli.Shell;

/// <summary>The <c>--report</c> option.</summary>
internal sealed class ReportOption()
    : OutputOption("--report", "FILE.html", "Write a report with plots, as one file that any browser opens.", OutputKind.Report)
{
    /// <summary>Builds and writes the report, if one was asked for.</summary>
    public void Write(ParseResult parsed, Terminal terminal, Func<ReportPage> build)
    {
        if (parsed.GetValue(this) is { } path)
        {
            build().Save(path);
            terminal.Note($"Wrote the report {path}.");
        }
    }
}
