using System.Diagnostics;
using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Link.Capture;

namespace EdgeBci.Link.Checks;

/// <summary>Tests the path below the runtime: the chip's test signal, through SPI, DRDY and the link, in real time.</summary>
/// <param name="Missed">Frames that the device missed or the link lost.</param>
/// <param name="MeasuredRate">Against the host's clock; null for a run too short to tell.</param>
internal sealed record LiveRun(BenchReport Report, long Missed, double? MeasuredRate)
{
    public const double ShortestSeconds = 1.2;

    private const int SettlingFrames = 8;
    private const int InputsOfFirstChip = 8;
    private const double SecondClockTolerance = 0.05;

    public static LiveRun Of(DeviceClient client, double seconds)
    {
        DeviceConfig config = client.ReadConfig();
        int rate = client.Info.Rate;
        long frames = (long)(Math.Max(seconds, ShortestSeconds) * rate);
        long start = Stopwatch.GetTimestamp();
        (int Input, SquareWaveCheck Wave)[] checks =
            [.. config.UsedInputs.Select(
                input => (input, new SquareWaveCheck(rate, input < InputsOfFirstChip ? 0 : rate * SecondClockTolerance)))];
        long missed = 0;
        bool wrongRate = false;
        try
        {
            client.UseTestSignal(true);
            using DeviceStream stream = client.Subscribe(Streams.Frames);
            foreach (Frame frame in LiveFrames.Take(client, stream, SettlingFrames + frames).Skip(SettlingFrames))
            {
                bool lost = frame.Marks.HasFlag(FrameMarks.Gap);
                missed += lost ? 1 : 0;
                wrongRate |= frame.Marks.HasFlag(FrameMarks.WrongRate);
                Array.ForEach(checks, check => check.Wave.Add(lost ? null : frame.Counts[check.Input]));
            }

            string? losses = Losses(missed - stream.LostOnLink, stream.LostOnLink);
            BenchCase[] cases =
            [
                new("every frame", Stopwatch.GetElapsedTime(start), losses) { Frames = frames },
                new("sample rate", TimeSpan.Zero, wrongRate ? $"the amplifier does not run at {rate} Hz" : null),
                .. checks.Select(check => CaseOf($"input {check.Input + 1} ({config.Channels[check.Input]})", check.Wave)),
            ];
            return new LiveRun(new BenchReport(client.Info, cases), missed, stream.Clock.MeasuredRate);
        }
        finally
        {
            client.Tell(PacketType.TestSignal, 0);
        }
    }

    private static BenchCase CaseOf(string name, SquareWaveCheck wave) =>
        new(name, TimeSpan.Zero, wave.FirstProblem) { Mismatches = wave.Wrong };

    private static string? Losses(long onDevice, long onLink) =>
        onDevice <= 0 && onLink == 0 ? null : $"the device missed {Math.Max(onDevice, 0)} frames and the link lost {onLink}";
}
