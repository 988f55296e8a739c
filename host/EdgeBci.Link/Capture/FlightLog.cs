using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Recordings.Wording;
using EdgeBci.Recordings.Writing;

namespace EdgeBci.Link.Capture;

/// <summary>A flight log that has been fetched: the log itself, for an exact replay, and its signal as BDF+.</summary>
/// <param name="Replay">Of the whole log.</param>
/// <param name="Signal">The first stretch that the BDF holds. Those before it had other channels or another rate.</param>
internal sealed record FlightLog(string Path, FlightReplay Replay, FlightStretch Signal)
{
    private const int FullScale = 1 << 23;

    /// <summary>The signal, and beside it the log itself.</summary>
    public static OutputFile[] Outputs(string bdf) =>
        [new(bdf, OutputKind.OwnBdf), new(System.IO.Path.ChangeExtension(bdf, ".ebl"), OutputKind.FlightLog)];

    /// <param name="maxBytes">Only the newest segments are fetched, as many as it takes to reach this size.</param>
    /// <param name="progress">Gets the bytes fetched and the bytes to fetch.</param>
    public static FlightLog Fetch(
        DeviceClient client, string bdf, long maxBytes = long.MaxValue, Action<long, long>? progress = null)
    {
        OutputFile[] outputs = Outputs(bdf);
        OutputFile.Check(outputs, []);
        var replay = new FlightReplay("The device's flight log");
        FlightStretch? signal = null;
        outputs[1].Write(log =>
        {
            Download(client, log, maxBytes, progress);
            log.Position = 0;
            replay.Run(log);
            ModelFile last = replay.Stretches[^1].Model;
            signal = replay.Stretches.Reverse()
                .TakeWhile(
                    stretch => stretch.Model.Rate == last.Rate && stretch.Model.Channels.SequenceEqual(last.Channels)).Last();
            log.Position = 0;
            outputs[0].Write(stream => WriteBdf(log, stream, signal, replay));
        });
        return new FlightLog(outputs[1].Path, replay, signal!);
    }

    private static void Download(DeviceClient client, Stream log, long maxBytes, Action<long, long>? progress)
    {
        long total = 0, done = 0;
        (int Number, int Length)[] wanted =
            [.. List(client).Reverse().TakeWhile(each => (total += each.Length) - each.Length < maxBytes).Reverse()];
        total = wanted.Sum(each => (long)each.Length);
        foreach ((int number, int length) in wanted)
        {
            using var segment = new MemoryStream();
            while (segment.Length < length && ReadPart(client, number, (int)segment.Length) is { Length: > 0 } part)
            {
                segment.Write(part);
                progress?.Invoke(done + Math.Min(segment.Length, length), total);
            }

            // A power cut leaves half a block at the end of a segment.
            done += length;
            segment.Position = 0;
            foreach (byte[] block in FlightLogBlocks.Read(segment))
            {
                log.Write(block);
            }
        }

        if (log.Length == 0)
        {
            throw new DeviceException(
                new Problem(
                    $"The device at {client.Address} has recorded nothing.",
                    $"It records while it runs a model, after {Operation.Config.With(Setting.Recorder.To(200))}."));
        }
    }

    private static IEnumerable<(int Number, int Length)> List(DeviceClient client)
    {
        for (int next = 0; client.Request(PacketType.ListLogs, writer => writer.Int32(next)) is { Remaining: > 0 } page;)
        {
            while (page.Remaining > 0)
            {
                (int number, int length) = (page.Int32(), page.Int32());
                next = number >= next && !page.Failed ? number + 1 : throw client.Garbled();
                yield return (number, length);
            }
        }
    }

    // The oldest segment may be dropped while it is being fetched.
    private static byte[] ReadPart(DeviceClient client, int number, int offset)
    {
        void Write(ByteWriter writer)
        {
            writer.Int32(number);
            writer.Int32(offset);
        }

        Response answer = client.TryRequest(PacketType.ReadLog, Write, client.Info.MaxPayload);
        return answer.Refusal == Refusal.NoSuchLog ? [] : client.Accepted(answer).Payload;
    }

    private static void WriteBdf(Stream log, Stream stream, FlightStretch first, FlightReplay whole)
    {
        ModelFile model = first.Model;
        int gain = Enumerable.Range(1, Gains.Default).LastOrDefault(
            each => Gains.IsValid(each) && whole.Peak < FullScale * (Gains.Default / each), 1);
        var layout = new BdfLayout(model.Rate, model.Channels, gain)
        {
            KeepFlags = true,
            Start = first.Start.LocalDateTime,
            TotalSamples = whole.Frames - first.FirstFrame,
        };
        using var writer = new BdfWriter(stream, layout);
        var replay = new FlightReplay("The flight log");
        FlightStretch? current = null;
        void Note(string text)
        {
            if (current != null)
            {
                writer.Annotate(writer.Samples / model.Rate, 0, text);
            }
        }

        replay.OnStretch = stretch =>
        {
            current = stretch.FirstFrame >= first.FirstFrame ? stretch : null;
            Note($"model {stretch.Model.Checksum} at {stretch.Start:u}");
        };
        replay.OnFrame = frame =>
        {
            if (current != null)
            {
                // The signal is joined here, but only the copy in the BDF may say so.
                FrameMarks marks = frame.Marks;
                frame.Marks |= replay.Frames - 1 == current.FirstFrame ? FrameMarks.Restart : FrameMarks.None;
                writer.Write(frame);
                frame.Marks = marks;
            }
        };
        replay.OnControl = (kind, value) => Note(Describe(kind, value));
        replay.OnDecision = decision =>
        {
            if (decision.Command != Decision.NoCommand)
            {
                Note($"command {current?.Model.ClassNames[decision.Command]}");
            }

            if (decision.Ask is AskState.Answered or AskState.Unsure)
            {
                Note(decision.Ask == AskState.Answered ? $"answer {current?.Model.ClassNames[decision.Guess]}" : "no answer");
            }
        };
        replay.Run(log);
    }

    private static string Describe(ControlKind kind, int value) => kind switch
    {
        ControlKind.Freeze => value != 0 ? "control freeze" : "control resume",
        ControlKind.Reset => "control reset",
        ControlKind.FalseCommandBudget => $"control false-per-minute {Numbers.Show((double)value / Decision.One)}",
        ControlKind.Ask when value == AskValue.Cancel => "control cancel ask",
        ControlKind.Ask => $"control ask {Numbers.Show(AskValue.Milliseconds(value) / 1000.0)}",
        ControlKind.Dwell => $"control dwell {Numbers.Show(value / 1000.0)}",
        _ => $"control adapt {(AdaptationMode)value}".ToLowerInvariant(),
    };
}
