using System.Text.Json.Nodes;

namespace EdgeBci.Cli.Tests;

/// <summary>Two simulated people on two days each, with cues of left, right and feet.</summary>
public sealed class SimulatedStudy : IDisposable
{
    private readonly TempFolder _folder = new();

    public SimulatedStudy()
    {
        foreach (int i in Enumerable.Range(0, 4))
        {
            Edgebci.Json(
                "simulate", "-o", this[$"{i / 2}-{(i % 2) + 1}.bdf"], "--seed", $"{(i / 2) + 1}", "--day", $"{(i % 2) + 1}",
                "--classes", "left,right,feet", "--channels", "C3,Cz,C4,CPz", "--rate", "125", "--minutes", "5",
                "--skill", "1.5");
        }

        File.WriteAllText(this["study.json"], new JsonObject
        {
            ["classes"] = new JsonObject { ["left"] = "left", ["right"] = "right", ["feet"] = "feet" },
            ["pairs"] = new JsonArray(SmallStudy.Pair(1)),
        }.ToJsonString());
    }

    public string this[string name] => _folder[name];

    public void Dispose() => _folder.Dispose();
}
