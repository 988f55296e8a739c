using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;
using EdgeBci.Core.Protocol;
using EdgeBci.Device;
using EdgeBci.Device.Ads1299;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;
using static EdgeBci.Portability.Tests.Native.CallTrace;

namespace EdgeBci.Portability.Tests.Native;

/// <summary>
/// The firmware with the native library, put together as Program.cs does it: the simulated ADS1299, the C ring and kernels, and
/// the real driver and loop. It stands in for the interrupt, which fills the ring whenever simulated time passes.
/// </summary>
internal sealed class RingHeadset : IFrameRing, IClock, ILink, IInputPin, IOutputPin, IDisposable
{
    private readonly VirtualClock _clock = new();
    private readonly BlockKernels _usualKernels = BlockKernels.Default;
    private readonly CallTrace _trace;
    private readonly Queue<byte> _fromHost = [];
    private readonly PacketDecoder _toHost = new(Packet.MinPayload);
    private readonly Classifier _classifier;
    private readonly ISpi _spi;
    private readonly int _frameBytes;
    private bool _listening;
    private int _sequence;

    /// <param name="trace">If given, it gets the ring's calls, and takes the place of the C kernels.</param>
    public RingHeadset(IElectrodeSignal signal, byte[] image, SimulatedBoardOptions options = null, CallTrace trace = null)
    {
        _trace = trace ?? new CallTrace { IsOn = false };
        BlockKernels.Default = trace ?? (BlockKernels)Library;
        Board = new SimulatedBoard(signal, _clock, options);
        (_spi, _frameBytes) = (Board.Wiring.Spi, 3 + (3 * Board.Settings.ChannelsPerChip));
        var amplifier = new RingAmplifier(this, Board.Settings, this) { IsSimulated = true };
        Loop = new DeviceLoop(new DeviceParts("esp32", [.. signal.Channels], amplifier, this, StoredModel.Flash(image))
        {
            IsMicrocontroller = true,
            Links = [this],
            Led = this,
            Buzzer = this,
            Button = this,
            OpenOutput = _ => this,
        });
        Headset = Loop.Headset;
        _classifier = Headset.Classifier;
    }

    public CLibrary Library { get; } = new();

    public SimulatedBoard Board { get; }

    public DeviceLoop Loop { get; }

    public Headset Headset { get; }

    /// <summary>Each decision of a <see cref="Run"/>, as the protocol writes it.</summary>
    public List<string> Decisions { get; } = [];

    public List<(PacketType Type, byte[] Payload)> Packets { get; } = [];

    /// <summary>Calls that nanoFramework would make to the ring, and to the clock, the pins and the UART.</summary>
    public long RingCalls, PortCalls;

    /// <summary>A fault to inject: the interrupt does not run.</summary>
    public bool Masked { get; set; }

    public long Microseconds => Port(_clock.Microseconds);

    public bool IsActive => Port(false);

    public static string Text(Decision decision)
    {
        var writer = new ByteWriter(new byte[DecisionCodec.Size(decision)]);
        DecisionCodec.Write(decision, writer);
        return Convert.ToHexString(writer.Buffer);
    }

    public void Dispose() => BlockKernels.Default = _usualKernels;

    /// <summary>Polls until there is nothing to do, and then sleeps.</summary>
    public void Step(Action<Decision> decided = null)
    {
        for (long last = _classifier.Latest?.Sample ?? 0; Loop.Poll();)
        {
            if (_classifier.Latest is { } decision && decision.Sample != last)
            {
                last = decision.Sample;
                decided?.Invoke(decision);
            }
        }

        Delay(Loop.RestMicroseconds);
    }

    public void Run(double seconds, Action<Decision> decided = null)
    {
        for (long end = _clock.Microseconds + (long)(seconds * 1e6); _clock.Microseconds < end;)
        {
            Step(decision =>
            {
                Decisions.Add(Text(decision));
                decided?.Invoke(decision);
            });
        }
    }

    /// <summary>Sends a host's request, and runs until it is done.</summary>
    public byte[] Request(PacketType type, params byte[] payload)
    {
        var encoder = new PacketEncoder(Packet.MinPayload);
        encoder.Begin([(byte)type, (byte)++_sequence, 0, .. payload], Packet.HeaderBytes + payload.Length);
        encoder.Step(Packet.HeaderBytes + payload.Length);
        Array.ForEach(encoder.Wire[..encoder.Length], _fromHost.Enqueue);
        int from = Packets.Count, at;
        while ((at = Packets.FindIndex(from, packet => packet.Type is PacketType.Done or PacketType.Refused)) < 0)
        {
            Step();
        }

        Assert.Equal(PacketType.Done, Packets[at].Type);
        return Packets[at].Payload;
    }

    /// <summary>Time passes with no managed code running: a sleep, or a stall.</summary>
    public void Delay(int microseconds)
    {
        for (long end = _clock.Microseconds + microseconds; _clock.Microseconds < end;)
        {
            if (!_listening || Masked)
            {
                _clock.Delay((int)(end - _clock.Microseconds));
                return;
            }

            Board.Wait((int)(end - _clock.Microseconds));
            if (Board.IsActive)
            {
                int now = (int)_clock.Microseconds;
                byte[] bytes = new byte[_frameBytes];
                Transfer(new byte[bytes.Length], bytes);
                Array.Resize(ref bytes, 27);
                _trace.Add(Function.RingPut, [now], [bytes], () => Library.Put(bytes, now));
            }
        }
    }

    public void Transfer(byte[] write, byte[] read) => _spi.Transfer(write, read);

    public void Start(int rate, int channels, int scale, int leadOffShift, int watched)
    {
        _listening = true;
        _trace.Add(
            Function.RingStart, [rate, channels, scale, leadOffShift, watched], [],
            () => Library.Start(rate, channels, scale, leadOffShift, watched));
    }

    public void Stop() => _listening = false;

    public int Take(int[] counts, int[] flags, int frames)
    {
        RingCalls++;
        return _trace.Add(Function.RingTake, [frames], [counts, flags], () => Library.Take(counts, flags, frames));
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        int read = 0;
        while (read < count && _fromHost.TryDequeue(out buffer[offset + read]))
        {
            read++;
        }

        return Port(read);
    }

    public int Write(byte[] buffer, int offset, int count)
    {
        for (int at = 0; at < count;)
        {
            at += _toHost.Feed(buffer, offset + at, count - at);
            if (_toHost.HasPacket)
            {
                Packets.Add((_toHost.Type, _toHost.Bytes[Packet.HeaderBytes..(Packet.HeaderBytes + _toHost.PayloadLength)]));
            }
        }

        return Port(count);
    }

    public void Wait(int microseconds) => Delay(microseconds);

    public void Write(bool active) => Port(active);

    private T Port<T>(T value)
    {
        PortCalls++;
        return value;
    }
}
