using System.Collections.Concurrent;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Hosting.Flight;

/// <summary>
/// A size-capped ring of frames, controls and decisions. The loop fills blocks from a pool and another thread writes them.
/// If the disk falls so far behind that the pool runs dry, frames go unrecorded until a new segment can start.
/// </summary>
internal sealed class FlightRecorder : IFlightRecorder, IDisposable
{
    private const int PoolBlocks = 16;
    private const int EntryBytes = 32 << 10;
    private const int SegmentsInCap = 16;
    private const int MaxSegmentBytes = 4 << 20;
    private const int BlocksBetweenFlushes = 10;

    private readonly SegmentFolder _folder;
    private readonly BlockingCollection<Action> _work = [];
    private readonly Thread _disk;
    private ConcurrentQueue<Block>? _pool;
    private Runtime? _runtime;
    private SlotRecord? _record;
    private FrameCodec _codec = new(0);
    private Block? _block;
    private long _run;
    private long _cap;
    private long _segmentLeft;
    private int _framesLeft;
    private int _blocksWritten;
    private volatile bool _stopped;
    private Task<byte[]?> _answer = Task.FromResult<byte[]?>(null);

    public FlightRecorder(string folder)
    {
        _folder = new SegmentFolder(folder);
        _disk = new Thread(() =>
        {
            foreach (Action work in _work.GetConsumingEnumerable())
            {
                work();
            }
        })
        { Name = "flight recorder", IsBackground = true };
        _disk.Start();
    }

    public RecorderState State => _cap == 0 ? RecorderState.Off : _stopped ? RecorderState.Stopped : RecorderState.On;

    public void Limit(int megabytes)
    {
        long cap = (long)megabytes << 20;
        if (cap != _cap || _stopped)
        {
            EndSegment();
            Volatile.Write(ref _cap, cap);
            _stopped = false;
        }
    }

    public void Follow(Runtime runtime, SlotRecord record)
    {
        EndSegment();
        (_runtime, _record, _pool) = (runtime, record, null);
        _codec = new FrameCodec(runtime.Model.ChannelCount);
        _run = Random.Shared.NextInt64();
    }

    public void AddFrame(Frame frame)
    {
        if (_framesLeft <= 0)
        {
            NextBlock();
        }

        if (_block != null)
        {
            _block.Writer.Byte(FlightLogFormat.FrameEntry);
            _codec.Write(frame, _block.Writer);
            _framesLeft = _block.Writer.Position < EntryBytes ? _framesLeft - 1 : 0;
        }
    }

    // With no block open, the next snapshot holds the control instead.
    public void AddControl(ControlKind kind, int value)
    {
        _block?.Writer.Byte(FlightLogFormat.ControlEntry);
        _block?.Writer.Byte((int)kind);
        _block?.Writer.Int32(value);
    }

    public void AddDecision(Decision decision)
    {
        if (_block != null)
        {
            _block.Writer.Byte(FlightLogFormat.DecisionEntry);
            DecisionCodec.Write(decision, _block.Writer);
        }
    }

    public void BeginList(int first, int count)
    {
        if (_block != null)
        {
            NextBlock();
        }

        Ask(() =>
        {
            var writer = new ByteWriter(new byte[count]);
            foreach ((int number, long length) in _folder.Lengths.Where(segment => segment.Key >= first).Take(count / 8))
            {
                writer.Int32(number);
                writer.Int32((int)length);
            }

            return writer.Buffer[..writer.Position];
        });
    }

    public void BeginRead(int segment, int offset, int count) => Ask(() => _folder.Read(segment, offset, count));

    public Progress PollAnswer(ByteWriter writer)
    {
        if (_answer is not { IsCompleted: true, Result: { } bytes })
        {
            return _answer is { IsCompleted: true, Result: null } ? Progress.Failed : Progress.Waiting;
        }

        writer.Bytes(bytes, 0, bytes.Length);
        return Progress.Done;
    }

    /// <summary>Gives up some of the log for a model or settings. False if there is none. It waits for the disk.</summary>
    public bool GiveWay()
    {
        var freed = new TaskCompletionSource<bool>();
        try
        {
            _work.Add(() =>
            {
                bool any = false;
                freed.SetResult(Succeeds(() => any = _folder.Shrink()) && any);
            });
        }
        catch (InvalidOperationException)
        {
            // The device is stopping.
            return false;
        }

        return freed.Task.Result;
    }

    public void Dispose()
    {
        EndSegment();
        _work.CompleteAdding();
        if (_disk.Join(TimeSpan.FromSeconds(5)))
        {
            _folder.Dispose();
            _work.Dispose();
        }
    }

    private static bool Succeeds(Action disk)
    {
        try
        {
            disk();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // .NET reports a file that the system will not let grow as an argument out of range.
            return false;
        }
    }

    private void Ask(Func<byte[]> question)
    {
        var answer = new TaskCompletionSource<byte[]?>();
        _answer = answer.Task;
        _work.Add(() =>
        {
            byte[]? bytes = null;
            answer.SetResult(Succeeds(() => bytes = question()) ? bytes : null);
        });
    }

    private void EndSegment()
    {
        Submit();
        _segmentLeft = 0;
    }

    // A block holds a second of frames, which is all that a crash can lose.
    private void NextBlock()
    {
        Submit();
        if (_stopped || _runtime == null || (_segmentLeft <= 0 && !StartSegment(_runtime, _record!)))
        {
            return;
        }

        _segmentLeft = Open(FlightLogFormat.EntryBlock) ? _segmentLeft : 0;
        _framesLeft = _block == null ? 0 : _runtime.Model.RateMilliHz / 1000;
        _codec.Restart();
    }

    private bool StartSegment(Runtime runtime, SlotRecord record)
    {
        _pool ??= NewPool((2 * EntryBytes) + record.Length + runtime.StateBytes);
        if (_pool.Count < 2 || !Open(FlightLogFormat.StartBlock))
        {
            return false;
        }

        ByteWriter writer = _block!.Writer;
        writer.Int32(FlightLogFormat.Magic);
        writer.Int16(FlightLogFormat.Version);
        writer.Int64(_run);
        writer.Int64(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
        writer.Int32(record.Length);
        writer.Bytes(record.Bytes, SlotRecord.HeaderBytes, record.Length);
        writer.Int32(runtime.StateBytes);
        runtime.Save(writer);
        _segmentLeft = Math.Min(_cap / SegmentsInCap, MaxSegmentBytes);
        Submit();
        return true;
    }

    private ConcurrentQueue<Block> NewPool(int bytes)
    {
        var pool = new ConcurrentQueue<Block>();
        for (int i = 0; i < PoolBlocks; i++)
        {
            pool.Enqueue(new Block(bytes, block =>
            {
                _stopped = _stopped || !Succeeds(() => Write(block.Writer));
                pool.Enqueue(block);
            }));
        }

        return pool;
    }

    private bool Open(int kind)
    {
        if (_pool!.TryDequeue(out _block))
        {
            _block.Writer.Buffer[0] = (byte)kind;
            _block.Writer.Position = FlightLogFormat.BlockHeaderBytes;
        }

        return _block != null;
    }

    private void Submit()
    {
        if (_block != null)
        {
            _segmentLeft -= _block.Writer.Position;
            _work.Add(_block.Write);
        }

        (_block, _framesLeft) = (null, 0);
    }

    private void Write(ByteWriter block)
    {
        int end = block.Position;
        block.Position = 1;
        block.Int32(end - FlightLogFormat.BlockHeaderBytes);
        block.Position = end;
        block.Int32(Crc32.Of(block.Buffer, 0, end));
        if (block.Buffer[0] == FlightLogFormat.StartBlock)
        {
            _folder.StartSegment();
        }

        // The last block before the recorder was turned off must not clear the folder.
        long cap = Volatile.Read(ref _cap);
        _folder.Append(block.Buffer.AsSpan(0, block.Position), cap > 0 ? cap : long.MaxValue);
        if (++_blocksWritten % BlocksBetweenFlushes == 0)
        {
            _folder.Flush();
        }
    }

    private sealed class Block
    {
        public Block(int bytes, Action<Block> write)
        {
            Writer = new ByteWriter(new byte[bytes]);
            Write = () => write(this);
        }

        public ByteWriter Writer { get; }

        public Action Write { get; }
    }
}
