using System.Runtime.Versioning;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using EdgeBci.Client;
using EdgeBci.Link.Devices;

namespace EdgeBci.Cli.Tests.Devices;

/// <summary>What a production line and a user's own CI do with a device.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class TestBenchTests(Format2Models models) : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Recording => Format2Models.RecordingOf(models.Two);

    private string[] Device => ["--device", "unix:" + _folder["sock"], "--timeout", "60"];

    private string[] JUnit => ["--junit", _folder["result.xml"]];

    private XElement Suite => XDocument.Load(_folder["result.xml"]).Root.Element("testsuite");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_serial_outlasts_a_boot_differs_between_units_and_can_be_the_makers_own()
    {
        JsonNode Status(string store) => Edgebci.Json("status", "--device", "sim", "--store", _folder[store]);
        string serial = (string)Status("one")["serial"];
        Assert.Matches("^[0-9a-f]{16}$", serial);
        Assert.Equal(serial, (string)Status("one")["serial"]);
        Assert.NotEqual(serial, (string)Status("two")["serial"]);
        File.WriteAllText(_folder["one/serial"], "ACME-2031-000000042\r\n");
        Assert.Equal("ACME-2031-000000042", (string)Status("one")["serial"]);
    }

    [Fact]
    public void The_uptime_keeps_step_with_the_samples()
    {
        using DeviceClient client = AnyDevice.Connect("sim", new LinkOptions { Simulation = new() { Speed = 20 } });
        Background.Eventually(() => client.Status().Raw.Samples > 2500);
        (long before, double uptime, long after) =
            (client.Status().Raw.Samples, client.Identify().UptimeSeconds, client.Status().Raw.Samples);
        Assert.InRange(uptime, before / 250.0, (after / 250.0) + 2);
    }

    [Fact]
    public void Limits_pass_and_fail_each_electrode_in_the_junit_file()
    {
        using Background device = Start();
        string[] check = ["check", .. Device, .. JUnit, "--limits", _folder["limits.json"]];
        File.WriteAllText(_folder["limits.json"], """{"testSignal": {"min": 0.98, "max": 1.02}, "shortedNoise": {"max": 0.5}}""");
        string serial = (string)Edgebci.Json(check)["serial"];
        Assert.Equal(("edgebci check", 25, 0), ((string)Suite.Attribute("name"), (int)Suite.Attribute("tests"), Failed().Length));
        Assert.Contains(Suite.Descendants("property"), property => (string)property.Attribute("value") == serial);

        File.WriteAllText(_folder["limits.json"], """
            {"impedance": {"max": 1e9}, "channels": {"c3": {"impedance": {"max": 1}}, "C4": {"noise": {"min": 1e6}},
             "Oz": {"mains": {"max": 1}}}}
            """);
        Assert.Equal(1, Edgebci.Run(check).ExitCode);
        Assert.Equal(["(C3) impedance", "(C4) noise", "Oz"], Failed().Select(name => name[Math.Max(0, name.IndexOf('('))..]));
    }

    [Theory]
    [InlineData("", "not valid JSON")]
    [InlineData("{}", "no limit")]
    [InlineData("[1]", "not a JSON object")]
    [InlineData("""{"impedence": {"max": 1}}""", "\"impedence\" is not measured")]
    [InlineData("""{"noise": 5}""", "not a JSON object")]
    [InlineData("""{"noise": {}}""", "no range")]
    [InlineData("""{"noise": {"min": 2, "max": 1}}""", "no range")]
    [InlineData("""{"noise": {"max": "5"}}""", "a number")]
    [InlineData("""{"noise": {"max": 1e999}}""", "a number")]
    [InlineData("""{"noise": {"max": 1}, "Noise": {"max": 9}}""", "twice")]
    public void Limits_that_would_check_less_than_they_seem_to_are_refused(string text, string cause)
    {
        File.WriteAllText(_folder["limits.json"], text);
        Assert.Contains(cause, Edgebci.Refused(["check", .. Device, .. JUnit, "--limits", _folder["limits.json"]]));
        Assert.False(File.Exists(_folder["result.xml"]));
    }

    [Theory]
    [InlineData("no-chip", "amplifier")]
    [InlineData("no-drdy", "amplifier")]
    [InlineData("ignores-writes", "amplifier")]
    [InlineData("noisy=20", "self-test")]
    public void A_faulty_board_fails_its_check(string fault, string failed)
    {
        using Background device = Start("--board-fault", fault);
        Assert.Equal(1, Edgebci.Run(["check", .. Device, .. JUnit]).ExitCode);
        Assert.EndsWith(failed, Failed()[0]);
    }

    [Fact]
    public void A_failed_amplifier_has_its_remedy_in_the_junit_file()
    {
        using Background device = Start("--board-fault", "no-drdy");
        Edgebci.Run(["check", .. Device, .. JUnit]);
        Assert.Contains("DRDY", (string)Suite.Descendants("failure").Single().Attribute("message"));
    }

    [Theory]
    [InlineData("check")]
    [InlineData("hil", "--live", "2")]
    public void An_absent_device_is_an_error_in_the_junit_file(params string[] command)
    {
        Assert.Equal(3, Edgebci.Run([.. command, .. Device, .. JUnit]).ExitCode);
        Assert.Equal((1, 0), ((int)Suite.Attribute("errors"), (int)Suite.Attribute("failures")));
        Assert.Contains(_folder["sock"], (string)Suite.Descendants("error").Single().Attribute("message"));
    }

    [Fact]
    public async Task So_is_one_that_dies()
    {
        using Background device = Start();
        Task<Edgebci> hil = Task.Run(() => Edgebci.Run(["hil", "--live", "86400", .. Device, .. JUnit]));
        Background.Eventually(() => (string)Edgebci.Json(["status", .. Device])["state"] == "testing");
        device.Kill();

        Assert.Equal(3, (await hil).ExitCode);
        Assert.Equal(1, (int)Suite.Attribute("errors"));
        Assert.Contains(Suite.Descendants("property"), property => (string)property.Attribute("name") == "serial");
    }

    [Fact]
    public void Hil_scores_and_decides_as_evaluate_does_and_fails_when_the_device_does_not()
    {
        string[] session = [models.Two, Recording, Recording];
        string table = _folder["decisions.csv"];
        double accuracy = (double)Edgebci.Json(["evaluate", .. session, "--decisions", table])["accuracy"];
        string[] hil = ["hil", .. session, "--device", "sim", .. JUnit, "--expect", table, "--min-accuracy", "0.7"];
        Assert.Equal(accuracy, (double)Edgebci.Json(hil)["accuracy"], 3);

        // The host and the device still agree with each other.
        Assert.Equal(1, Edgebci.Run([.. hil, "--fault", "flat@5-470"]).ExitCode);
        Assert.Equal(["accuracy", "expected decisions"], Failed());
    }

    [Fact]
    public void Expected_decisions_may_come_from_a_spreadsheet_but_must_all_be_there()
    {
        string table = _folder["decisions.csv"];
        Edgebci.Json("simulate", "-o", _folder["short.bdf"], "--minutes", "0.5");
        Edgebci.Json("evaluate", models.Two, _folder["short.bdf"], "--decisions", table);
        string[] rows = [.. File.ReadLines(table).Select(row => string.Join(';', row.Split(',')[..3]).Replace('.', ','))];
        Edgebci Hil(IEnumerable<string> lines)
        {
            File.WriteAllText(table, "\uFEFF" + string.Join("\r\n", lines));
            return Edgebci.Run("hil", models.Two, _folder["short.bdf"], "--device", "sim", "--expect", table);
        }

        Assert.Equal(0, Hil(rows).ExitCode);
        Assert.Contains($"{rows.Length - 2} were expected", Hil(rows[..^1]).Output);
        Assert.Contains($"1 differ; line {rows.Length} has state", Hil([.. rows[..^1], rows[^1] + "?"]).Output);
        Assert.Equal(2, Hil(rows[..1]).ExitCode);
        Assert.Equal(2, Hil(rows[1..]).ExitCode);
    }

    [Theory]
    [InlineData("hold", "noisy=1", "")]
    [InlineData("600", "noisy=1", "")]
    [InlineData("200", "pin-off=16", "pin 16")]
    [InlineData("200", "pin-on=20", "pin 20")]
    public void Hil_finds_a_stuck_pin_when_it_is_asked_to_drive_them(string output, string fault, string failed)
    {
        using Background device = Start("--board-fault", fault);
        string[] hil = ["hil", models.Two, Recording, .. Device, .. JUnit, "--outputs"];
        Assert.Contains("no output pins", Edgebci.Run(hil).Error);
        Edgebci.Json(["config", .. Device, "--pins", "16,20", "--output", output]);

        Edgebci run = Edgebci.Run(hil);
        Assert.Equal(failed, string.Join(", ", Failed()));
        Assert.Equal(failed == "" ? 0 : 1, run.ExitCode);
        Assert.Matches("pin 16: [1-9][0-9]* commands?; read back", run.Output);
    }

    [Fact]
    public void The_device_plays_a_recording_and_then_falls_silent()
    {
        Edgebci.Json("simulate", "-o", _folder["three.bdf"], "--minutes", "0.2", "--channels", "C3,Cz,C4");
        using Background device = Start("--play", _folder["three.bdf"]);
        Background.Eventually(() => (string)Edgebci.Json(["status", .. Device])["state"] == "no-data");

        Assert.InRange((long)Edgebci.Json(["status", .. Device])["samples"], 2900, long.MaxValue);
        Assert.Equal("""["C3","Cz","C4",null]""", Edgebci.Json(["config", .. Device])["channels"].ToJsonString());

        File.WriteAllText(_folder["table.csv"], "C3,C4\n1,2\n");
        using var other = new Background(
            Background.DeviceProgram, ["--board", "sim", "--store", _folder["other"], "--play", _folder["table.csv"]]);
        Assert.Contains("edgebci convert", other.Finish().Error);
    }

    [Theory]
    [InlineData("sim", "--play", "absent.bdf", "no such file")]
    [InlineData("sim", "--board-fault", "noisy", "not a fault of the board")]
    [InlineData("sim", "--board-fault", "pin-on=1.5", "not a fault of the board")]
    [InlineData("pieeg", "--play", "absent.bdf", "only for --board sim")]
    public void A_rehearsal_that_cannot_run_is_bad_usage(string board, string flag, string value, string cause)
    {
        Needs.Linux();
        using var device = new Background(Background.DeviceProgram, ["--board", board, "--store", _folder["store"], flag, value]);
        (int exitCode, string error) = device.Finish();
        Assert.Equal(2, exitCode);
        Assert.Contains(cause, error);
    }

    private Background Start(params string[] more) =>
        Background.Device(_folder["store"], ["--socket", _folder["sock"], "--speed", "8", .. more]);

    private string[] Failed() => [.. Suite.Descendants("failure").Select(failure => (string)failure.Parent.Attribute("name"))];
}
