using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Hosting.Flight;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Link.Capture;

/// <summary>An unbroken stretch of a flight log. A boot, a new model or a pause of the recorder starts another.</summary>
/// <param name="Start">By the device's calendar, which a Pi with no network may have wrong.</param>
/// <param name="FirstFrame">Frames of the log before it.</param>
internal sealed record FlightStretch(ModelFile Model, DateTimeOffset Start, long FirstFrame);

/// <summary>
/// Runs a flight log through this computer's runtime, from the device's snapshots, and compares every decision.
/// </summary>
internal sealed class FlightReplay(string name)
{
    private readonly List<FlightStretch> _stretches = [];
    private Runtime? _runtime;
    private long _run;
    private Decision? _due;

    public Action<FlightStretch>? OnStretch { get; set; }

    public Action<Frame>? OnFrame { get; set; }

    public Action<ControlKind, int>? OnControl { get; set; }

    /// <summary>Gets the replay's decisions, not the recorded ones.</summary>
    public Action<Decision>? OnDecision { get; set; }

    public IReadOnlyList<FlightStretch> Stretches => _stretches;

    public long Frames { get; private set; }

    public double Seconds { get; private set; }

    public long Decisions { get; private set; }

    public long Mismatches { get; private set; }

    public string? FirstMismatch { get; private set; }

    /// <summary>Bytes at the end that are not whole blocks.</summary>
    public long Unread { get; private set; }

    /// <summary>The farthest that any count lies from zero.</summary>
    public long Peak { get; private set; }

    public FlightReplay RunFile() => ReadFile(Run);

    /// <summary>The model of each segment, without a replay.</summary>
    public ModelFile[] ModelsInFile() => ReadFile(log => FlightLogBlocks.Read(log)
        .Where(block => block[0] == FlightLogFormat.StartBlock)
        .Select(block => ReadHead(FlightLogBlocks.Payload(block)).Model).ToArray());

    public FlightReplay Run(Stream log)
    {
        foreach (byte[] block in FlightLogBlocks.Read(log))
        {
            if (block[0] == FlightLogFormat.StartBlock)
            {
                Start(FlightLogBlocks.Payload(block));
            }
            else if (block[0] == FlightLogFormat.EntryBlock)
            {
                Play(FlightLogBlocks.Payload(block), _runtime ?? throw NotALog());
            }
        }

        Unread = log.Length - log.Position;
        return _runtime != null ? this : throw NotALog();
    }

    private T ReadFile<T>(Func<Stream, T> read)
    {
        try
        {
            using FileStream log = File.OpenRead(name);
            return read(log);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException
            or NotSupportedException)
        {
            throw new InputException(
                $"Cannot read {name}: {error.Message}", $"Give the .ebl file that {Operation.Logs} wrote.", error);
        }
    }

    private InputException NotALog() =>
        new(
            $"{name} is not a flight log, or is damaged.",
            $"Give the .ebl file that {Operation.Logs} wrote.");

    private (long Run, long Start, ModelFile Model) ReadHead(ByteReader block)
    {
        if (block.Int32() != FlightLogFormat.Magic || block.UInt16() > FlightLogFormat.Version)
        {
            throw new InputException($"{name} was written by a newer EdgeBci. Update this program.");
        }

        long run = block.Int64();
        long start = Math.Clamp(block.Int64(), 0, DateTimeOffset.MaxValue.ToUnixTimeMilliseconds());
        return (run, start, ModelFile.From(block.Bytes(block.Int32()), $"The model in {name}"));
    }

    private void Start(ByteReader block)
    {
        (long run, long start, ModelFile model) = ReadHead(block);
        var snapshot = Runtime.For(model.Model);
        if (block.Int32() != snapshot.StateBytes || !snapshot.Restore(block))
        {
            throw new InputException(
                $"{name} holds a state that this version cannot restore. Use the device's version of edgebci.");
        }

        if (_runtime == null || run != _run || snapshot.Samples != _runtime.Samples)
        {
            _stretches.Add(new FlightStretch(model, DateTimeOffset.FromUnixTimeMilliseconds(start), Frames));
            OnStretch?.Invoke(_stretches[^1]);
        }

        (_runtime, _run) = (snapshot, run);
    }

    private void Play(ByteReader block, Runtime runtime)
    {
        var codec = new FrameCodec(runtime.Model.ChannelCount);
        var frame = new Frame(runtime.Model.ChannelCount);
        while (block.Remaining > 0)
        {
            int entry = block.Byte();
            Compare(entry == FlightLogFormat.DecisionEntry ? DecisionCodec.Read(block) : null);
            if (entry == FlightLogFormat.FrameEntry && codec.Read(block, frame))
            {
                Push(runtime, frame);
            }
            else if (entry == FlightLogFormat.ControlEntry)
            {
                (ControlKind kind, int value) = ((ControlKind)block.Byte(), block.Int32());
                runtime.Apply(kind, value, runtime.Samples);
                OnControl?.Invoke(kind, PendingControls.InForce(kind, value));
            }

            if (block.Failed || entry is < FlightLogFormat.FrameEntry or > FlightLogFormat.DecisionEntry)
            {
                throw NotALog();
            }
        }

        Compare(null);
    }

    private void Push(Runtime runtime, Frame frame)
    {
        Frames++;
        Seconds += 1000.0 / runtime.Model.RateMilliHz;
        foreach (long count in frame.Counts)
        {
            Peak = Math.Max(Peak, count < 0 ? ~count : count);
        }

        OnFrame?.Invoke(frame);
        if (runtime.Push(frame))
        {
            _due = runtime.Decision;
            OnDecision?.Invoke(_due);
        }
    }

    private void Compare(Decision? recorded)
    {
        if (_due != null || recorded != null)
        {
            string? difference = DecisionDifference.Of(_due, recorded);
            Decisions++;
            Mismatches += difference == null ? 0 : 1;
            FirstMismatch ??= difference;
            _due = null;
        }
    }
}
