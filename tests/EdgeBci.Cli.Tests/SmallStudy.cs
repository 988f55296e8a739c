using System.Text.Json.Nodes;

namespace EdgeBci.Cli.Tests;

/// <summary>Four people on two days each, and a disturbance recording, in a folder that the tests of a class share.</summary>
public sealed class SmallStudy : IDisposable
{
    private readonly TempFolder _folder = new();

    public SmallStudy()
    {
        foreach (int seed in Enumerable.Range(0, 8))
        {
            new CuedSignal(seed, trials: 20, rate: 125, channels: ["C3", "Cz", "C4", "CPz"], during: 0.7)
                .Change((channel, value) => seed % 2 == 1 && channel == 0 ? 2 * value : value)
                .Save(this[$"{seed / 2}-{(seed % 2) + 1}.bdf"]);
        }

        Path = Write("study.json", Pair(0), Pair(1), Pair(2), Pair(3));
    }

    public string Path { get; }

    public string this[string name] => _folder[name];

    public static JsonObject Pair(int person) => new()
    {
        ["name"] = $"person {person}",
        ["subject"] = $"P{person}",
        ["train"] = new JsonArray($"{person}-1.bdf"),
        ["test"] = new JsonArray($"{person}-2.bdf"),
    };

    public string Write(string name, params JsonNode[] pairs)
    {
        File.WriteAllText(this[name], new JsonObject { ["pairs"] = new JsonArray(pairs) }.ToJsonString());
        return this[name];
    }

    public void Dispose() => _folder.Dispose();
}
