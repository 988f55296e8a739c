using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Core.Protocol;
using EdgeBci.Link.Checks;

namespace EdgeBci.Cli.Devices;

internal static class CheckCommand
{
    public static Command Create()
    {
        var limitsFile = new InputOption<string>(
            "--limits", "FILE.json", """Also fail outside these, as in {"impedance": {"max": 50000}}.""", FileSymbols.Alone);
        var command = new Command(
            "check", "Run the amplifier's self-test, and show each electrode's offset, noise, mains and impedance.");
        command.Add(limitsFile);
        var bench = new BenchOptions(command);
        return command.Does((parsed, terminal) =>
        {
            CheckLimits? limits = parsed.GetValue(limitsFile) is { } path ? CheckLimits.Read(path) : null;
            JsonObject result = [];
            BenchReport report = bench.Run(parsed, (client, cases) =>
            {
                terminal.Note(
                    "Checking for about 7 s. Keep still. A worn headset must be on its battery, with no cable to anything.");
                var check = HeadsetCheck.Of(client);
                Show(check, client.Info, terminal);
                cases.AddRange(check.Cases);
                cases.AddRange(limits != null && check.Fault == AmplifierFault.None ? limits.Judge(check.Electrodes) : []);
                result["amplifier"] = AmplifierFaults.Name(check.Fault);
                result["channels"] = new JsonArray([.. check.Electrodes.Select(ToJson)]);
            });
            return BenchOptions.Conclude(report, terminal, result);
        });
    }

    private static void Show(HeadsetCheck check, DeviceInfo info, Terminal terminal)
    {
        if (check.Fault != AmplifierFault.None)
        {
            terminal.Line($"The self-test failed. {AmplifierFaults.Remedy(check.Fault)}");
            return;
        }

        terminal.Line("Input  Electrode  Offset mV  Noise uV  Mains uV  Impedance kOhm  Contact  Self-test");
        foreach (ElectrodeReport e in check.Electrodes)
        {
            string impedance = e.Test?.Ohms is { } ohms ? $"{ohms / 1000:0}" : "-";
            string selfTest = e.Test is not { } test ? "-"
                : $"{(test.Passed ? "ok" : "FAILED")} ({test.NoiseMicrovolts:0.00} uV shorted, wave {test.TestSignal * 100:0}%)";
            terminal.Line(
                $"{e.Input + 1,5}  {e.Name,-9}  {e.OffsetMillivolts,9:0.0}  {e.NoiseMicrovolts,8:0.0}  "
                + $"{e.MainsMicrovolts,8:0.0}  {impedance,14}  {e.Contact,-7}  {selfTest}");
        }

        string amplifier = info.Simulated ? "The simulated amplifier" : "The amplifier";
        terminal.Line();
        terminal.Line(!check.SelfTested ? "A stream has no self-test and no impedances, so contact is judged by the signal alone."
            : check.Passed ? $"{amplifier} passed its self-test."
            : $"{amplifier} failed its self-test, in which the electrodes play no part. Check its supply and its SPI wires.");
        if (check.Electrodes.Where(e => e.Contact != "good").Select(e => e.Name).ToArray() is { Length: > 0 } bad)
        {
            terminal.Line(bad.Length == check.Electrodes.Count
                ? "No electrode has good contact. If the headset is on, check its reference and bias electrodes."
                : $"Reseat {string.Join(", ", bad)}.");
        }
    }

    private static JsonObject ToJson(ElectrodeReport e) => new()
    {
        ["input"] = e.Input + 1,
        ["name"] = e.Name,
        ["offset"] = Math.Round(e.OffsetMillivolts * 1000, 1),
        ["noise"] = Math.Round(e.NoiseMicrovolts, 2),
        ["mains"] = Math.Round(e.MainsMicrovolts, 2),
        ["impedance"] = e.Test?.Ohms,
        ["contact"] = e.Contact,
        ["passed"] = e.Test?.Passed,
        ["shortedNoise"] = e.Test?.NoiseMicrovolts,
        ["testSignal"] = e.Test?.TestSignal,
    };
}
