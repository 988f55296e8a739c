using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text.Json.Nodes;
using EdgeBci.Benchmarks.Table;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device;
using EdgeBci.Device.Hosting;
using EdgeBci.Device.Ports;
using EdgeBci.Simulator.Headsets;
using EdgeBci.Transport;

namespace EdgeBci.Benchmarks;

/// <summary>
/// From a device's decision to a client of <c>edgebci serve</c>. The device and the client share this process, and so a clock.
/// Between them lie a Unix socket, the tool in a process of its own, and a WebSocket.
/// </summary>
internal static class ServeLatency
{
    private const int Decisions = 200;

    /// <summary>Each decision's milliseconds, in ascending order.</summary>
    public static async Task<double[]> Measure(string tool, string model)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory();
        string path = Path.Combine(scratch.FullName, "sock");
        using var listener = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        listener.Bind(new UnixDomainSocketEndPoint(path));
        listener.Listen();

        using var runner = new DeviceRunner();
        using var stop = new CancellationTokenSource();
        var decided = new ConcurrentDictionary<long, long>();
        var headset = new SimulatedHeadset(new SimulationOptions { BeforeSample = SimulatedHeadset.Practise });
        DeviceLoop loop = headset.Boot(null, [.. runner.Links.Select(link => new TimedLink(link, decided))], hostsTimeOut: false);
        var device = new Thread(() => runner.Run(loop, stop.Token));
        device.Start();
        _ = Task.Run(async () =>
        {
            while (runner.TryAttach(Duplex.Over(await listener.AcceptAsync(stop.Token))))
            {
            }
        });
        try
        {
            Child.Run(tool, "push", model, "--device", $"unix:{path}");
            return await Listen(tool, path, time => decided[(long)Math.Round(time * headset.Rate)]);
        }
        finally
        {
            await stop.CancelAsync();
            device.Join();
            scratch.Delete(recursive: true);
        }
    }

    private static async Task<double[]> Listen(string tool, string path, Func<double, long> decidedAt)
    {
        using Process server = Child.Start(tool, "serve", "--port", "0", "--device", $"unix:{path}");
        try
        {
            string line =
                server.StandardOutput.ReadLine() ?? throw new InvalidOperationException(server.StandardError.ReadToEnd());
            using var client = new ClientWebSocket { Options = { Proxy = null } };
            await client.ConnectAsync(new Uri(line.Split(' ')[^1]), default);
            byte[] buffer = new byte[1 << 16];
            List<double> delays = [];
            while (delays.Count < Decisions)
            {
                int length = (await client.ReceiveAsync(buffer, default)).Count;
                long arrived = Stopwatch.GetTimestamp();
                JsonNode message = JsonNode.Parse(buffer.AsSpan(0, length))!;
                if ((string?)message["type"] == "decision")
                {
                    delays.Add(Stopwatch.GetElapsedTime(decidedAt((double)message["time"]!), arrived).TotalMilliseconds);
                }
            }

            return [.. delays.Order()];
        }
        finally
        {
            server.Kill();
            server.WaitForExit();
        }
    }

    /// <summary>Notes when the device loop hands over each decision, by its sample.</summary>
    private sealed class TimedLink(ILink link, ConcurrentDictionary<long, long> decided) : ILink
    {
        private readonly PacketDecoder _decoder = new(Packet.MaxPayload);

        public int Read(byte[] buffer, int offset, int count) => link.Read(buffer, offset, count);

        public int Write(byte[] buffer, int offset, int count)
        {
            long now = Stopwatch.GetTimestamp();
            for (int at = 0; at < count;)
            {
                at += _decoder.Feed(buffer, offset + at, count - at);
                if (_decoder.HasPacket && _decoder.Type == PacketType.Decision)
                {
                    decided.TryAdd(new ByteReader(_decoder.Bytes, Packet.HeaderBytes, _decoder.PayloadLength).Int64(), now);
                }
            }

            return link.Write(buffer, offset, count);
        }
    }
}
