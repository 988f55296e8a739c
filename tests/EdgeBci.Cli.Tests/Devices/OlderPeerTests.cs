using System.Text.Json.Nodes;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Tests.Running;
using EdgeBci.Models.Files;

namespace EdgeBci.Cli.Tests.Devices;

/// <summary>Hosts of release 1 with a device that runs format 2, and format 2 with devices that cannot run it.</summary>
public sealed class OlderPeerTests(Format2Models models) : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_old_host_changes_the_settings_that_it_knows_and_keeps_the_rest()
    {
        Bench bench = new Bench().Greet();
        bench.Configure(settings =>
        {
            (settings.PinCount, settings.Pins[2], settings.PacesAsks) = (3, Bench.LastPin, true);
            (settings.AskEveryMilliseconds, settings.AskWithinMilliseconds) = (5000, 3000);
            (settings.AskConfidence, settings.DwellMilliseconds) = (50_000, 750);
        });
        bench.Ask(PacketType.ReadSettings);
        byte[] before = bench.Received[^1].Payload;

        bench.Greet(asRelease1: true).Ask(PacketType.ReadSettings);
        DeviceSettings seen = DeviceSettings.Read(bench.Answer());
        Refusal Write()
        {
            var writer = new ByteWriter(new byte[Packet.MinPayload]);
            seen.WriteForRelease1(writer);
            return bench.Ask(PacketType.WriteSettings, writer.Buffer[..writer.Position]);
        }

        seen.Gain = 12;
        Assert.Equal((false, Refusal.None), (seen.PacesAsks, Write()));
        seen.Pins[0] = Bench.LastPin;
        Assert.Equal(Refusal.BadPin, Write());

        Bench rebooted = new Bench(bench.Flash).Greet();
        rebooted.Ask(PacketType.ReadSettings);
        Assert.Equal(12, rebooted.Headset.Settings.Gain);
        Assert.Equal(before[^DeviceSettings.MaxAddedBytes..], rebooted.Received[^1].Payload[^DeviceSettings.MaxAddedBytes..]);
    }

    [Fact]
    public void An_old_host_gets_decisions_of_two_classes_and_is_refused_where_it_would_go_wrong()
    {
        int decisions = 0;
        var bench = new Bench(StoredModel.Flash(Format2Models.ImageOf(models.Two))) { OnEvent = (_, _) => decisions++ };
        void AssertTooNew(PacketType type, params byte[] payload) => Assert.Equal(
            (Refusal.ModelInvalid, (byte)ModelError.NewerVersion), (bench.Ask(type, payload), bench.Received[^1].Payload[1]));

        Assert.Equal(Refusal.None, bench.Greet(asRelease1: true).Ask(PacketType.ReadModel, 0, 0, 0, 0));
        Assert.Equal(Refusal.None, bench.Ask(PacketType.Subscribe, (byte)Streams.Decisions));
        bench.Run(2);
        Assert.InRange(decisions, 6, 9);
        AssertTooNew(PacketType.ReadModel, 0, 0, 0, 0);

        bench.Push(Format2Models.ImageOf(models.Four));
        decisions = 0;
        bench.Run(2);
        Assert.Equal(0, decisions);
        AssertTooNew(PacketType.Subscribe, (byte)Streams.Decisions);
        Assert.Equal(Refusal.None, bench.Ask(PacketType.Subscribe, (byte)Streams.Frames));
    }

    [Fact]
    public void A_stock_microcontroller_says_that_it_runs_format_1_and_refuses_format_2()
    {
        Bench bench = new Bench(microcontroller: true).Greet();
        Assert.Equal(1, Greeting.Read(bench.Answer()).NewestFormat);
        Assert.Equal(Refusal.ModelInvalid, bench.Push(Format2Models.ImageOf(models.Two)));
    }

    [Fact]
    public void A_device_of_format_1_gets_the_twin_and_refuses_all_else_of_format_2()
    {
        using var process = Background.Device(_folder["store"], ["--socket", _folder["sock"], "--format-1-only"]);
        string[] device = ["--device", "unix:" + _folder["sock"], "--timeout", "60"];
        string twin = ModelFile.Read(models.Two).Twin(models.Two).Checksum;
        string run = Format2Models.RecordingOf(models.Two);
        void AssertRefused(string message, params string[] command)
        {
            Edgebci result = Edgebci.Run([.. command, .. device]);
            Assert.Equal(3, result.ExitCode);
            Assert.Contains(message, result.Error);
        }

        JsonNode push = Edgebci.Json(["push", models.Two, .. device]), hil = Edgebci.Json(["hil", models.Two, run, .. device]);
        Assert.All([push, hil], result => Assert.Equal(twin, (string)result["model"]));
        Assert.All([push, hil], result => Assert.Contains("format 1 twin", result["warnings"].ToJsonString()));
        Assert.Equal("[1]", Edgebci.Json(["status", .. device])["formatVersions"].ToJsonString());

        File.Copy(models.Two, _folder["alone.ebm"]);
        AssertRefused("--format 1", "push", _folder["alone.ebm"]);
        File.Copy(SideFile.PathBeside(models.Four), SideFile.PathBeside(_folder["alone.ebm"]));
        AssertRefused("belongs to another model. Keep", "push", _folder["alone.ebm"]);
        AssertRefused("--format 1", "push", models.Four);
        AssertRefused("--format 1", "hil", models.Four, run);
        AssertRefused("only format 1", "hil", models.Two, run, "--ask", "4");
        AssertRefused("only format 1", "ask");
        Assert.Contains(
            "only format 1", Edgebci.Json(["starter", "-o", _folder["new.ebm"], .. device])["warnings"].ToJsonString());
        AssertRefused("It is a starter", "push", _folder["new.ebm"]);
        AssertRefused("Nothing was changed", "config", "--control", "asks");
        AssertRefused("Nothing was changed", "config", "--dwell", "1");
        AssertRefused("Nothing was changed", "config", "--pins", "5,6,7");
        Assert.Equal("[5,6]", Edgebci.Json(["config", "--pins", "5,6", .. device])["pins"].ToJsonString());
    }
}
