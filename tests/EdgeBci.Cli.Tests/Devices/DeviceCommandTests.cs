using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using EdgeBci.Client;
using EdgeBci.Client.Watching;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;

namespace EdgeBci.Cli.Tests.Devices;

public sealed class DeviceCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public DeviceCommandTests()
    {
        File.WriteAllBytes(_folder["a.ebm"], SampleModel.Image(seed: 1));
        File.WriteAllBytes(_folder["b.ebm"], SampleModel.Image(seed: 2));
    }

    private string[] Sim => ["--device", "sim", "--store", _folder["store"]];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Push_rollback_and_status_follow_the_stored_model()
    {
        JsonObject empty = Edgebci.Json(["status", .. Sim]).AsObject();
        Assert.All(
            ["model", "firmware", "state", "samples", "missed", "worstFrameMicroseconds"],
            key => Assert.True(empty.ContainsKey(key)));
        Assert.Equal((null, "no-model"), ((string)empty["model"], (string)empty["state"]));
        Assert.Equal(3, Edgebci.Run(["rollback", .. Sim]).ExitCode);

        Edgebci.Json(["push", _folder["a.ebm"], .. Sim]);
        Edgebci.Json(["push", _folder["b.ebm"], .. Sim]);
        Edgebci.Json(["rollback", .. Sim]);
        Assert.Equal(ModelFile.Read(_folder["a.ebm"]).Checksum, (string)Edgebci.Json(["status", .. Sim])["model"]);
        Assert.True((bool)Edgebci.Json(["control", "freeze", .. Sim])["frozen"]);
    }

    [Fact]
    public void Config_changes_only_what_it_is_given_and_warns_when_the_model_no_longer_fits()
    {
        Edgebci.Json(["push", _folder["a.ebm"], .. Sim]);
        Edgebci.Json(["config", "--pins", "-,6", "--output", "hold", "--arm", "boot", "--false-per-minute", "0,5", .. Sim]);
        JsonNode config = Edgebci.Json(["config", "--gain", "12", "--channels", "-,fc4,C3,Cz,C4,CP3,CPz,CP4", .. Sim]);
        Assert.Contains("no input has the electrode", (string)config["warnings"][0]);
        config.AsObject().Remove("warnings");
        Assert.Equal(
            """{"channels":[null,"FC4","C3","Cz","C4","CP3","CPz","CP4"],"gain":12,"pins":[null,6],"hold":true,"""
            + "\"pulseMilliseconds\":200,\"armAtBoot\":true,\"falsePerMinute\":0.5,\"recorderMegabytes\":0,"
            + "\"dwell\":null,\"control\":\"commands\",\"askEvery\":8,\"within\":4,\"confidence\":null}",
            config.ToJsonString());
    }

    [Theory]
    [InlineData("config --gain 5", "Choose 1, 2, 4, 6, 8, 12 or 24")]
    [InlineData("config --channels C3,C4", "has 8 inputs, but 2")]
    [InlineData("config --channels C3,c3,-,-,-,-,-,-", "named C3")]
    [InlineData("config --channels C3,,C4", "empty name")]
    [InlineData("config --pins 5,5", "its own")]
    [InlineData("config --pins 5", "each of the two classes")]
    [InlineData("config --pins 5,6,7,5", "pin 5")]
    [InlineData("config --pins 5,6,7,8,9", "up to 4")]
    [InlineData("config --control always", "commands or asks")]
    [InlineData("config --ask-every 1", "from 2 to 3600")]
    [InlineData("config --dwell -1", "from 0 to 10")]
    [InlineData("config --confidence 90", "from 0.5 to 0.999")]
    [InlineData("ask --within 0", "from 1 to 60")]
    [InlineData("ask --confidence 1", "from 0.5 to 0.999")]
    [InlineData("hil a.ebm b.bdf --confidence 0.8", "Add --ask")]
    [InlineData("hil --live 2 --ask 4", "no asks")]
    [InlineData("config --output 0", "from 10 to")]
    [InlineData("config --arm always", "boot or button")]
    [InlineData("config --recorder big", "'off' or a whole number")]
    [InlineData("status --timeout never", "--timeout")]
    [InlineData("push absent.ebm", "does not exist")]
    [InlineData("monitor --osc 9000", "HOST:PORT")]
    [InlineData("hil", "--live")]
    [InlineData("hil a.ebm --live 2", "no files")]
    [InlineData("logs -o day.ebl", "Name a .bdf")]
    [InlineData("record -o absent/run.bdf", "folder does not exist")]
    public void Bad_input_is_named_and_stores_nothing(string command, string message)
    {
        Assert.Contains(message, Edgebci.Refused([.. command.Split(' '), .. Sim]));
        Assert.Empty(Directory.GetFiles(_folder.Path, "*.0", SearchOption.AllDirectories));
    }

    [Theory]
    [InlineData("", "no such port")]
    [InlineData("unix:", "no device is listening")]
    [InlineData("cyton:", "Cannot reach a Cyton")]
    public void A_device_that_is_not_there_gives_exit_code_3(string scheme, string message)
    {
        Needs.Linux();
        Edgebci run = Edgebci.Run("status", "--device", scheme + _folder["absent"]);
        Assert.Equal(3, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void Hil_matches_through_faults_and_writes_JUnit_that_fails_a_simulation_if_hardware_is_required()
    {
        string run = _folder["day & night.bdf"];
        Edgebci.Json("simulate", "-o", run, "--minutes", "1");
        string[] hil = ["hil", _folder["a.ebm"], run, run, "--device", "sim", "--junit", _folder["hil.xml"]];
        JsonNode result = Edgebci.Json([.. hil, "--fault", "gap@10-12", "--fault", "off@70-75", "--fault", "noise:C3@20-40"]);
        Assert.Equal((0, true), ((int)result["mismatches"], (bool)result["simulated"]));
        Assert.All(["ok", "gap", "too-few-channels"], state => Assert.NotNull(result["states"][state]));
        Assert.Equal("0", XDocument.Load(_folder["hil.xml"]).Root.Attribute("failures").Value);

        Assert.Equal(1, Edgebci.Run([.. hil, "--require-hardware"]).ExitCode);
        var junit = XDocument.Load(_folder["hil.xml"]);
        Assert.Equal(
            ["day & night.bdf", "day & night.bdf", "real hardware"],
            junit.Descendants("testcase").Select(each => (string)each.Attribute("name")));
        Assert.Equal("the device is simulated", (string)junit.Descendants("failure").Single().Attribute("message"));
    }

    [Fact]
    public void Monitor_gives_JSON_lines_and_OSC_whose_scores_the_flight_log_replays()
    {
        using var listener = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        Edgebci.Json(["config", "--recorder", "5", .. Sim]);
        Edgebci.Json(["push", _folder["a.ebm"], .. Sim]);
        Edgebci monitor =
            Edgebci.Run(["monitor", "--jsonl", "--seconds", "3", "--osc", $"{listener.Client.LocalEndPoint}", .. Sim]);
        JsonNode[] lines =
            [.. monitor.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line))];
        Assert.Equal(OscSender.Message("/edgebci/state", (string)lines[0]["state"]), Receive(listener));
        Assert.Equal(OscSender.Message("/edgebci/score", (float)(double)lines[0]["score"]), Receive(listener));

        Assert.Equal(0, (int)Edgebci.Json(["logs", "-o", _folder["day.bdf"], .. Sim])["mismatches"]);
        Edgebci.Json("replay", _folder["day.ebl"], "--decisions", _folder["day.csv"]);
        double[] replayed =
            [.. File.ReadLines(_folder["day.csv"]).Skip(1).Select(row => (double)JsonNode.Parse(row.Split(',')[1]))];
        Assert.All(lines, line => Assert.Contains((double)line["score"], replayed));
        Assert.Contains("not a flight log", Edgebci.Refused("replay", _folder["day.bdf"]));
    }

    [Fact]
    public void A_simulated_device_plays_a_recording_and_a_recording_of_that_has_its_signal()
    {
        Edgebci.Json("simulate", "-o", _folder["in.bdf"], "--minutes", "1", "--seed", "7");
        Assert.Equal(250, (int)Edgebci.Json(
            "record", "-o", _folder["out.bdf"], "--seconds", "1", "--device", "sim:" + _folder["in.bdf"])["samples"]);
        int[] played = Recording.Open(_folder["in.bdf"]).ReadAll([2])[0];
        int[] recorded = Recording.Open(_folder["out.bdf"]).ReadAll([2])[0];

        // The amplifier adds an offset and 6 counts of noise, and the recording starts some samples in.
        double Misfit(int lag) =>
            Enumerable.Range(0, 250).Average(n => Math.Abs(recorded[n] - recorded[0] - played[lag + n] + played[lag]));
        Assert.InRange(Enumerable.Range(0, 10_000).Min(Misfit), 0, 30);
    }

    [Fact]
    public void The_firmware_has_the_version_of_the_release() =>
        Assert.Equal(
            typeof(DeviceClient).Assembly.GetName().Version.ToString(3), (string)Edgebci.Json(["status", .. Sim])["firmware"]);

    [Fact]
    public void OSC_messages_are_padded_and_big_endian() => Assert.Equal(
        "/abc\0\0\0\0,isf\0\0\0\0\0\0\u0003\u00e8hello\0\0\0\u0043\u00dc\0\0",
        Encoding.Latin1.GetString(OscSender.Message("/abc", 1000, "hello", 440f)));

    private static byte[] Receive(UdpClient listener)
    {
        IPEndPoint from = null;
        listener.Client.ReceiveTimeout = 60_000;
        return listener.Receive(ref from);
    }
}
