using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;
using System.Text;
using System.Text.Json.Nodes;
using EdgeBci.Client;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Hosting;
using EdgeBci.Link.Capture;
using EdgeBci.Link.Devices;
using EdgeBci.Models.Files;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Cyton;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Transport;

namespace EdgeBci.Cli.Tests.Devices;

/// <summary>The real <c>edgebci-device</c>, as a process of its own.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class DeviceProcessTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Address => "unix:" + _folder["sock"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Hil_through_a_pseudo_terminal_shows_no_mismatch_on_a_real_pair_of_days()
    {
        string[] Day(int day) => [.. Directory.GetFiles(Needs.Data("cyton-days"), $"day{day}-*.bdf").Order()];
        Edgebci.Json(["train", .. Day(1), "-o", _folder["m.ebm"], "--method", "csp", "--interval", "0.5:4.5"]);
        using var cable = Background.Cable(_folder["near"], _folder["far"]);
        using var device = Background.Device(_folder["store"], ["--serial", _folder["far"]]);

        JsonNode hil = Edgebci.Json(["hil", _folder["m.ebm"], .. Day(2), "--device", _folder["near"], "--timeout", "60"]);
        Assert.Equal((0, true), ((int)hil["mismatches"], (bool)hil["simulated"]));
        Assert.InRange((int)hil["states"]["ok"], 2000, (int)hil["decisions"]);
        Assert.Empty(Directory.GetFiles(_folder["store"], "model*"));
    }

    [Fact]
    public async Task Kill_9_during_pushes_leaves_the_last_acknowledged_model_or_the_one_on_its_way()
    {
        byte[][] models = [.. Enumerable.Range(1, 5).Select(seed => SampleModel.Image(seed: seed))];
        var random = new Random(1);
        int acknowledged = -1;
        for (int round = 0; round < 8; round++)
        {
            using Background device = Listen();
            using var client = AnyDevice.Connect(Address, new LinkOptions { Timeout = Background.Patience });
            if (round > 0)
            {
                Assert.Contains(client.ReadModel(), (byte[][])[models[acknowledged % 5], models[(acknowledged + 1) % 5]]);
                Assert.Equal(DeviceState.Running, client.Status().Raw.State);
            }

            int enough = acknowledged + 3;
            Task pushing = Task.Run(
                () =>
                {
                    for (; ; Interlocked.Increment(ref acknowledged))
                    {
                        client.Push(models[(acknowledged + 1) % 5]);
                    }
                },
                TestContext.Current.CancellationToken);
            Background.Eventually(() => Volatile.Read(ref acknowledged) >= enough);
            await Task.Delay(random.Next(20), TestContext.Current.CancellationToken);
            device.Kill();
            await Assert.ThrowsAsync<DeviceException>(() => pushing);
        }
    }

    [Fact]
    public void The_socket_is_closed_to_others_and_a_second_device_takes_neither_it_nor_the_store_nor_a_file()
    {
        using Background device = Listen();
        const UnixFileMode Others = UnixFileMode.OtherRead | UnixFileMode.OtherWrite | UnixFileMode.OtherExecute;
        Assert.Equal(
            UnixFileMode.None, (File.GetUnixFileMode(_folder["sock"]) | File.GetUnixFileMode(_folder["store"])) & Others);

        File.WriteAllText(_folder["notes"], "mine");
        Assert.Contains("Another device is using", Refused(3, "--board", "sim", "--store", _folder["store"]));
        Assert.Contains(
            "another device is listening", Refused(3, "--board", "sim", "--store", _folder["s2"], "--socket", _folder["sock"]));
        Assert.Contains(
            "a file is in the way", Refused(3, "--board", "sim", "--store", _folder["s2"], "--socket", _folder["notes"]));
        Assert.Contains("Give --board and --store", Refused(2, "--board", "sim"));
        Assert.Equal("mine", File.ReadAllText(_folder["notes"]));
        Assert.Equal("no-model", (string)Edgebci.Json("status", "--device", Address, "--timeout", "60")["state"]);
    }

    [Fact]
    public void A_disk_that_takes_no_more_stops_the_recorder_and_nothing_else()
    {
        // No file may pass 64 KiB. The runtime's own protection of compiled code would need a larger one.
        Needs.Linux();
        using var device = new Background(
            "/bin/sh",
            [
                "-c", "trap '' XFSZ; ulimit -f 128; exec \"$0\" \"$@\"", Background.DeviceProgram,
                "--board", "sim", "--speed", "20", "--store", _folder["store"], "--socket", _folder["sock"],
            ],
            ("DOTNET_EnableWriteXorExecute", "0"));
        Assert.Equal("ready", device.Process.StandardOutput.ReadLine());
        using var client = AnyDevice.Connect(Address, new LinkOptions { Timeout = Background.Patience });
        client.Push(SampleModel.Image());
        client.WriteConfig(client.ReadConfig() with { RecorderMegabytes = 100 });
        Background.Eventually(() => client.Status().Raw.Recorder == RecorderState.Stopped);

        long stopped = client.Status().Raw.Samples;
        Background.Eventually(() => client.Status() is { State: "ok" } status && status.Raw.Samples > stopped + 500);
        client.Push(SampleModel.Image(seed: 2));
        FlightReplay kept = FlightLog.Fetch(client, _folder["day.bdf"]).Replay;
        Assert.Equal((0, 0), (client.Status().Raw.Missed, kept.Mismatches));

        // A full segment holds about 12 s. A disk that fell behind before it filled has left shorter ones too.
        Assert.InRange(kept.Frames, 5 * 250, stopped);
    }

    [Fact]
    public void It_tells_systemd_that_it_is_ready_alive_and_stopping()
    {
        Needs.Linux();
        using var systemd =
            new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { ReceiveTimeout = 60_000 };
        systemd.Bind(new UnixDomainSocketEndPoint(_folder["notify"]));
        using var device = Background.Device(
            _folder["store"], ["--socket", _folder["sock"]], ("NOTIFY_SOCKET", _folder["notify"]), ("WATCHDOG_USEC", "400000"));
        byte[] buffer = new byte[100];
        string Next() => Encoding.ASCII.GetString(buffer, 0, systemd.Receive(buffer));
        Assert.Equal(["READY=1", "WATCHDOG=1", "WATCHDOG=1"], (string[])[Next(), Next(), Next()]);

        using var terminate = new Background("/bin/sh", ["-c", $"kill -TERM {device.Process.Id}"]);
        Background.Eventually(() => Next() == "STOPPING=1");
        Assert.Equal((0, ""), device.Finish());
        Assert.False(File.Exists(_folder["sock"]));
    }

    [Fact]
    public void A_serial_cable_that_is_pulled_fails_the_host_and_is_served_again_when_it_is_back()
    {
        using var cable = Background.Cable(_folder["near"], _folder["far"]);
        using var device = Background.Device(_folder["store"], ["--serial", _folder["far"]]);
        using var client = AnyDevice.Connect(_folder["near"], new LinkOptions { Timeout = Background.Patience });
        client.Push(SampleModel.Image());
        cable.Kill();
        client.Timeout = TimeSpan.FromSeconds(0.5);
        Assert.Throws<DeviceException>(client.Status);

        File.Delete(_folder["near"]);
        File.Delete(_folder["far"]);
        using var again = Background.Cable(_folder["near"], _folder["far"]);
        Assert.NotNull(Edgebci.Json("status", "--device", _folder["near"], "--timeout", "60")["model"]);
    }

    [Fact]
    public void A_Cyton_on_a_serial_port_keeps_its_model_and_gain_on_this_computer()
    {
        using var cable = Background.Cable(_folder["near"], _folder["far"]);
        using Duplex dongle = SerialLine.Open(_folder["far"], SerialLine.DefaultBaud);
        var cyton = new CytonEmulator(new Wearer(), new SystemClock(), new SimulatedBoardOptions());
        new Thread(() =>
        {
            for (byte[] bytes = new byte[4096]; !dongle.Incoming.HasEnded; Thread.Sleep(5))
            {
                cyton.Write(Encoding.ASCII.GetString(bytes, 0, dongle.Incoming.TryTake(bytes)));
                dongle.Outgoing.TryAdd(bytes.AsSpan(0, cyton.Read(bytes)));
            }
        }).Start();

        var options = new LinkOptions { Store = _folder["store"] };
        using (var first = AnyDevice.Connect("cyton:" + _folder["near"], options))
        {
            first.WriteConfig(first.ReadConfig() with { Gain = 8 });
            first.Push(SampleModel.Image());
        }

        using var client = AnyDevice.Connect("cyton:" + _folder["near"], options);
        Background.Eventually(() => client.Status().State == "ok");
        Assert.Equal((8, "cyton", false), (client.ReadConfig().Gain, client.Info.Board, client.Info.Simulated));
    }

    [Fact]
    public void A_model_is_pushed_through_a_real_sshd()
    {
        using Background device = Listen();
        using Background sshd = StartSshd(out int port);
        File.WriteAllBytes(_folder["m.ebm"], SampleModel.Image());
        string[] Ssh(string socket) =>
            ["--device", $"ssh://{Environment.UserName}@127.0.0.1:{port}{_folder[socket]}", "--ssh-config", _folder["ssh_config"],
                "--timeout", "60"];

        Assert.Equal(
            ModelFile.Read(_folder["m.ebm"]).Checksum, (string)Edgebci.Json(["push", _folder["m.ebm"], .. Ssh("sock")])["model"]);
        Edgebci stopped = Edgebci.Run(["status", .. Ssh("no service's socket")]);
        Assert.Equal(3, stopped.ExitCode);
        Assert.Contains("no service's socket: no device is listening there", stopped.Error);
    }

    private static string Refused(int exitCode, params string[] arguments)
    {
        using var device = new Background(Background.DeviceProgram, arguments);
        (int actual, string error) = device.Finish();
        Assert.Equal(exitCode, actual);
        return error;
    }

    private Background Listen() => Background.Device(_folder["store"], ["--socket", _folder["sock"]]);

    private Background StartSshd(out int port)
    {
        string program = Needs.Program("sshd");
        Needs.That(!Environment.IsPrivilegedProcess || Directory.Exists("/run/sshd"), "needs the folder /run/sshd, as root");
        foreach (string key in (string[])["host", "user"])
        {
            using var keygen = new Background(Needs.Program("ssh-keygen"), ["-q", "-t", "ed25519", "-N", "", "-f", _folder[key]]);
            Assert.Equal(0, keygen.Finish().ExitCode);
        }

        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            port = ((IPEndPoint)free.LocalEndpoint).Port;
        }

        string dotnet =
            Path.GetFullPath(Path.Combine(System.Runtime.InteropServices.RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        File.WriteAllText(_folder["known_hosts"], $"[127.0.0.1]:{port} {File.ReadAllText(_folder["host.pub"])}");
        File.WriteAllLines(
            _folder["ssh_config"],
            [$"IdentityFile {_folder["user"]}", "IdentitiesOnly yes", "IdentityAgent none", "BatchMode yes",
                $"UserKnownHostsFile {_folder["known_hosts"]}"]);
        File.WriteAllLines(
            _folder["sshd_config"],
            [
                $"ListenAddress 127.0.0.1:{port}", $"HostKey {_folder["host"]}", $"AuthorizedKeysFile {_folder["user.pub"]}",
                "PidFile none",
                "StrictModes no", "PasswordAuthentication no", "KbdInteractiveAuthentication no", "UsePAM no",
                $"SetEnv \"PATH={AppContext.BaseDirectory}:/usr/bin:/bin\" \"DOTNET_ROOT={dotnet}\" HOME={_folder.Path}",
            ]);
        var sshd = new Background(program, ["-D", "-e", "-f", _folder["sshd_config"]]);
        Assert.Contains("Server listening", sshd.Process.StandardError.ReadLine());
        return sshd;
    }
}
