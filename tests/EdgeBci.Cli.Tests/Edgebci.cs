using System.Globalization;
using System.Text.Json.Nodes;

namespace EdgeBci.Cli.Tests;

/// <summary>One run of the command line, inside the test's process.</summary>
internal sealed record Edgebci(int ExitCode, string Output, string Error)
{
    public static Edgebci Run(params string[] args)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        using var error = new StringWriter(CultureInfo.InvariantCulture);
        return new Edgebci(CommandLine.Run(args, output, error), output.ToString(), error.ToString());
    }

    /// <summary>Runs a command that must succeed, with <c>--json</c>.</summary>
    public static JsonNode Json(params string[] args)
    {
        Edgebci run = Run([.. args, "--json"]);
        Assert.True(run.ExitCode == 0, $"exit code {run.ExitCode}: {run.Error}");
        return JsonNode.Parse(run.Output);
    }

    /// <summary>Runs a command that must be refused as bad input, and gives its message.</summary>
    public static string Refused(params string[] args)
    {
        Edgebci run = Run(args);
        Assert.True(run.ExitCode == 2, $"exit code {run.ExitCode}: {run.Output}{run.Error}");
        return run.Error;
    }
}
