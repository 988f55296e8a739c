using System.Net.Sockets;
using System.Runtime.Versioning;
using System.Text.Json.Nodes;
using EdgeBci.Client;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Tests.Running;
using EdgeBci.Link.Devices;
using EdgeBci.Transport;

namespace EdgeBci.Cli.Tests.Devices;

/// <summary>A device whose disk is full or damaged, or whose places for hosts are all taken.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class BrokenDeviceTests : IDisposable
{
    private const int Places = 6;

    private readonly TempFolder _folder = new();

    private string[] Stored => ["--device", "sim", "--store", _folder["store"]];

    private string Address => "unix:" + _folder["sock"];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_silent_host_gives_its_place_to_a_newcomer(bool greets)
    {
        using var device = Background.Device(_folder["store"], ["--socket", _folder["sock"]]);
        using DeviceClient live = AnyDevice.Connect(Address, new LinkOptions { Timeout = Background.Patience });
        Socket[] silent = [.. Enumerable.Range(1, Places - 1).Select(_ => DeviceSocket.Connect(_folder["sock"]))];
        Array.ForEach(silent, host => host.Send(greets ? Bench.Wire(PacketType.Hello, 1, [1, 0]) : []));

        Assert.Equal("no-model", (string)Edgebci.Json("status", "--device", Address, "--timeout", "60")["state"]);
        Assert.Equal("no-model", live.Status().State);
        Array.ForEach(silent, host => host.Dispose());
    }

    [Fact]
    public void A_seventh_host_is_told_that_six_others_are_at_work()
    {
        using var device = Background.Device(_folder["store"], ["--socket", _folder["sock"]]);
        DeviceClient[] live =
            [.. Enumerable.Range(0, Places).Select(_ => AnyDevice.Connect(Address, new() { Timeout = Background.Patience }))];

        Edgebci seventh = Edgebci.Run("status", "--device", Address, "--timeout", "60");
        Assert.Equal(3, seventh.ExitCode);
        Assert.Contains("6 other hosts", seventh.Error);
        Assert.All(live, host => Assert.Equal("no-model", host.Status().State));
        Array.ForEach(live, host => host.Dispose());
    }

    [Theory]
    [InlineData(2, new long[] { 200_000 })]
    [InlineData(1, new long[] { 200_000 - (64 << 10) })]
    public void The_flight_log_gives_way_to_settings_on_a_full_disk(int segments, long[] left)
    {
        Needs.Linux();
        Log(segments);
        Edgebci.Json(["status", .. Stored]);

        // The first try finds no space.
        File.CreateSymbolicLink(_folder["store/slot.new"], "/dev/full");
        Edgebci.Json(["config", .. Stored, "--gain", "12"]);

        Assert.Equal(12, (int)Edgebci.Json(["config", .. Stored])["gain"]);
        Assert.Equal(left, new DirectoryInfo(_folder["store/flight"]).GetFiles().Select(file => file.Length));
        Assert.True(File.Exists(_folder[$"store/flight/{segments:D9}.ebl"]));
    }

    [Fact]
    public void A_store_that_fails_for_another_reason_loses_neither_its_log_nor_its_earlier_model()
    {
        Log(2);
        string[] models = [.. Enumerable.Range(1, 3).Select(seed => _folder[$"{seed}.ebm"])];
        Array.ForEach([1, 2, 3], seed => File.WriteAllBytes(models[seed - 1], SampleModel.Image(seed: seed)));
        string first = (string)Edgebci.Json(["push", models[0], .. Stored])["model"];
        Edgebci.Json(["push", models[1], .. Stored]);
        Directory.CreateDirectory(_folder["store/slot.new"]);

        Assert.Equal(3, Edgebci.Run(["push", models[2], .. Stored]).ExitCode);
        Assert.Equal(first, (string)Edgebci.Json(["status", .. Stored])["previousModel"]);
        Assert.Equal(2, Directory.GetFiles(_folder["store/flight"]).Length);
    }

    [Fact]
    public void Older_settings_are_announced_by_status_and_by_the_config_that_would_store_them_again()
    {
        Edgebci.Json(["config", .. Stored, "--pins", "16,20", "--arm", "boot"]);
        Edgebci.Json(["config", .. Stored, "--pins", "none"]);
        File.WriteAllText(_folder["store/settings.1"], "damaged");

        JsonNode status = Edgebci.Json(["status", .. Stored]);
        Assert.False((bool)status["armed"]);
        Assert.Contains("started disarmed", status["warnings"].ToJsonString());
        Assert.Contains("may be older", Edgebci.Run(["config", .. Stored, "--gain", "12"]).Error);
        Assert.Empty(Edgebci.Json(["status", .. Stored])["warnings"].AsArray());
    }

    private void Log(int segments)
    {
        Directory.CreateDirectory(_folder["store/flight"]);
        for (int number = 1; number <= segments; number++)
        {
            File.WriteAllBytes(_folder[$"store/flight/{number:D9}.ebl"], new byte[200_000]);
        }
    }
}
