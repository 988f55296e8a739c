using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Models.Design;
using EdgeBci.Recordings.Basics;

namespace EdgeBci.Cli.Shell;

/// <summary>Whose a model is and what it has learned from, as every command takes and shows them.</summary>
internal static class WearerFacts
{
    public static Option<string> Option() => Flags.Text("--wearer", "NAME", "Whose model it is. The model carries the name.");

    public static void Print(Provenance? provenance, Terminal terminal, bool eachSitting = false)
    {
        if (provenance?.Wearer is { } wearer)
        {
            terminal.Line($"Wearer     {wearer}");
        }

        if (provenance?.Summary is { } summary)
        {
            terminal.Line($"Learned    {summary}");
        }

        foreach (Sitting sitting in eachSitting && provenance is { History.Count: > 1 } ? provenance.History : [])
        {
            string summed = sitting.Sittings > 1 ? $" in the first {sitting.Sittings} sittings" : "";
            terminal.Line($"           {sitting.Day ?? "no date",-12}{Numbers.Count(sitting.Trials, "trial")}{summed}");
        }
    }

    public static JsonObject AddTo(Provenance? provenance, JsonObject result)
    {
        result["wearer"] = provenance?.Wearer;
        result["trialsLearned"] = provenance is { History.Count: > 0 } ? provenance.Trials : null;
        result["history"] = new JsonArray([.. (provenance?.History ?? []).Select(sitting =>
            new JsonObject { ["date"] = sitting.Day, ["trials"] = sitting.Trials, ["sittings"] = sitting.Sittings })]);
        return result;
    }
}
