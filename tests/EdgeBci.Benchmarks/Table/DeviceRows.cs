using System.Diagnostics;
using System.Text.Json.Nodes;
using EdgeBci.Core;
using EdgeBci.Models.Files;

namespace EdgeBci.Benchmarks.Table;

/// <summary>The cost of the default model on a device: 8 channels at 250 Hz, with adaptation and health checks.</summary>
internal static class DeviceRows
{
    private const int WatchedSeconds = 30;

    public static IEnumerable<Row> Instructions(Bench bench)
    {
        string profiles =
            Child.Run(bench.PortabilityTests, "-noColor", "-showLiveOutput", "-method", "*ThePathFromSpiBytesToOutputsFits");
        string[][] totals = [.. profiles.Split('\n').Where(line => line.TrimEnd().EndsWith(" in all", StringComparison.Ordinal))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[^4..])];
        yield return Row.AtMost("IL instructions a frame, mean", totals.Max(total => Child.Number(total[0])), 1600, "");
        yield return Row.AtMost("IL instructions, worst frame", totals.Max(total => Child.Number(total[1])), 3500, "");
    }

    public static IEnumerable<Row> Frame(Bench bench)
    {
        var timed = FrameBenchmarks.InTurn();
        double scipy = Child.Number(Child.Run([.. Bench.Python("scipy_frame.py"), .. FrameBenchmarks.Design.Bands
            .Select(band => FormattableString.Invariant($"{band.LowHz},{band.HighHz},{band.Filters.RowCount}"))]));
        (string Name, double Nanoseconds)[] peers = [.. timed[1..], ("SciPy", scipy)];
        yield return new Row(
            "Runtime a frame, compiled",
            $"{timed[0].Nanoseconds:0} ns",
            string.Join("; ", peers.Select(peer => $"{Path.GetFileName(peer.Name)} {peer.Nanoseconds:#,0} ns")),
            "1.5 times as fast as C",
            1.5 * timed[0].Nanoseconds <= peers.Min(peer => peer.Nanoseconds));

        var frames = new FrameBenchmarks();
        frames.Prepare();
        yield return Row.AtMost("Allocated in a minute of frames", Allocated(() => frames.Runtime()), 0, " B");

        Model model = ModelFile.Read(bench.Model).Model;
        yield return Row.AtMost("Runtime state, as saved", Runtime.For(model).StateBytes, 16_384, " B");
        yield return Row.AtMost("Runtime state, as objects", Allocated(() => GC.KeepAlive(Runtime.For(model))), 16_384, " B");
        yield return Row.AtMost("Model image", new FileInfo(bench.Model).Length, 2048, " B");
    }

    public static IEnumerable<Row> Service(Bench bench)
    {
        string socket = bench.Scratch("device.sock");
        using Process device = Child.Start(bench.Device, "--board", "sim", "--store", bench.Scratch("store"), "--socket", socket);
        try
        {
            if (device.StandardOutput.ReadLine() != "ready")
            {
                throw new InvalidOperationException($"edgebci-device did not start. {device.StandardError.ReadToEnd()}");
            }

            Child.Run(bench.Tool, "push", bench.Model, "--device", $"unix:{socket}");
            (TimeSpan before, long start) = (device.TotalProcessorTime, Stopwatch.GetTimestamp());
            Thread.Sleep(TimeSpan.FromSeconds(WatchedSeconds));
            device.Refresh();
            double share = (device.TotalProcessorTime - before) / Stopwatch.GetElapsedTime(start);
            JsonNode status = JsonNode.Parse(Child.Run(bench.Tool, "status", "--device", $"unix:{socket}", "--json"))!;
            return status["model"] is null || (long)status["samples"]! < 0.95 * 250 * WatchedSeconds
                ? throw new InvalidOperationException($"edgebci-device did not run its model in real time. {status}")
                :
                [
                    Row.AtMost("`edgebci-device` on disk", new FileInfo(bench.Device).Length / 1e6, 10, " MB"),
                    Row.AtMost("`edgebci-device` resident", device.PeakWorkingSet64 / 1e6, 20, " MB"),
                    Row.AtMost("`edgebci-device` share of a core", 100 * share, 2, "%"),
                ];
        }
        finally
        {
            device.Kill();
            device.WaitForExit();
        }
    }

    private static long Allocated(Action work)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
