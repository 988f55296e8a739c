using System.Diagnostics;
using System.Text.Json.Nodes;

namespace EdgeBci.Library.Tests;

/// <summary>Two simulated days and a model, made by the command line, which the library must agree with.</summary>
public sealed class ToolFiles : IDisposable
{
    private readonly TempFolder _folder = new();

    public ToolFiles()
    {
        Edgebci("simulate", "-o", this["day1.bdf"], "--minutes", "4");
        Edgebci(
            "simulate", "-o", this["day2.bdf"], "--minutes", "3", "--day",
            "2", "--fault", "rail:C3@30-50", "--fault", "gap@90-91");
        Training = Edgebci("train", this["day1.bdf"], "-o", this["model.ebm"]);
    }

    public JsonNode Training { get; }

    public Model Model => Model.Load(this["model.ebm"]);

    public string this[string name] => _folder[name];

    public static JsonNode Edgebci(params string[] args)
    {
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "edgebci.dll"), .. args, "--json"];
        using var process = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true });
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return JsonNode.Parse(output);
    }

    public void Dispose() => _folder.Dispose();
}
