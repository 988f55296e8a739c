using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Link.Checks;
using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Cli.Devices;

/// <summary>What the commands that pass or fail a device share: the device, and a result that CI can read.</summary>
internal sealed class BenchOptions
{
    private readonly OutputOption _junit = new("--junit", "FILE.xml", "Write the result as JUnit XML.", OutputKind.JUnit);
    private readonly Option<bool> _hardware = new("--require-hardware") { Description = "Fail if the device is simulated." };
    private readonly DeviceOptions _device;

    public BenchOptions(Command command, bool describesStreams = true)
    {
        command.Add(_junit);
        command.Add(_hardware);
        _device = new DeviceOptions(command, describesStreams: describesStreams);
    }

    /// <summary>Prints the failures, and the result with the keys that every such command has.</summary>
    public static ExitCode Conclude(BenchReport report, Terminal terminal, JsonObject result)
    {
        string[] failures = [.. report.Cases.Where(each => each.Failure != null).Select(each => $"{each.Name}: {each.Failure}.")];
        Array.ForEach(failures, failure => terminal.Line($"FAILED {failure}"));
        DeviceInfo device = report.Device!;
        terminal.Line($"{(report.Passed ? "Passed" : "Failed")} on {(device.Simulated ? "a simulated device" : "real hardware")} "
            + $"(board {device.Board}, firmware {device.Firmware}).");
        result["passed"] = report.Passed;
        result["simulated"] = device.Simulated;
        result["serial"] = report.Serial;
        result["failures"] = new JsonArray([.. failures.Select(failure => JsonValue.Create(failure))]);
        terminal.Result(() => result);
        return report.Passed ? ExitCode.Done : ExitCode.CheckFailed;
    }

    /// <summary>
    /// Runs a test, which adds its cases as it goes. If the device is absent, refuses or dies, the JUnit file has the cases so
    /// far and then an error, so that CI never reads an older file's pass.
    /// </summary>
    public BenchReport Run(ParseResult parsed, Action<DeviceClient, List<BenchCase>> test)
    {
        List<BenchCase> cases = [];
        var report = new BenchReport(null, cases) { Command = parsed.CommandResult.Command.Name };
        try
        {
            using DeviceClient client = _device.Connect(parsed);
            report = report with { Device = client.Info };
            report = report with { Serial = client.Identify()?.Serial };
            test(client, cases);
        }
        catch (DeviceException error)
        {
            cases.Add(new BenchCase("device", TimeSpan.Zero, error.Message) { IsError = true });
            _junit.Given(parsed)?.Write(report.WriteJUnit);
            throw;
        }

        report = parsed.GetValue(_hardware) ? report.RequiringHardware() : report;
        _junit.Given(parsed)?.Write(report.WriteJUnit);
        return report;
    }
}
