using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;
using EdgeBci.Simulator.Mishaps;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Device.Tests.Running;

/// <summary>A whole simulated device and a bare host, on the test's own thread and in simulated time.</summary>
internal sealed class Bench : ILink
{
    public const int FirstPin = 5;
    public const int SecondPin = 6;
    public const int LastPin = 8;

    private const int MostTries = 40;

    private readonly Queue<byte> _toDevice = new();
    private readonly PacketDecoder _decoder = new(Packet.MaxPayload);
    private readonly SimulatedPin[] _pins = [new(), new(), new(), new()];
    private int _sequence;
    private bool _hungUp;

    /// <param name="loss">The share of packets that the link spoils.</param>
    public Bench(
        SimulatedFlash flash = null, bool microcontroller = false, IFlightRecorder recorder = null, double clockError = 0,
        IElectrodeSignal signal = null, double loss = 0)
    {
        Flash = flash ?? new SimulatedFlash();
        signal ??= new Wearer();
        Lossy = loss > 0 ? new LossyLink(this, loss, seed: 1) : null;
        Board = new SimulatedBoard(signal, Clock, new SimulatedBoardOptions { ClockError = clockError });
        Loop = new DeviceLoop(new DeviceParts("bench", [.. signal.Channels], Board.Amplifier, Clock, Flash)
        {
            Links = [Lossy ?? (ILink)this],
            Led = Led,
            Buzzer = Buzzer,
            Button = Button,
            OpenOutput = pin => pin is >= FirstPin and <= LastPin ? _pins[pin - FirstPin] : null,
            Recorder = recorder,
            IsMicrocontroller = microcontroller,
        });
    }

    public static byte[] ModelA { get; } = SampleModel.Image(seed: 1);

    public static byte[] ModelB { get; } = SampleModel.Image(seed: 2);

    public VirtualClock Clock { get; } = new();

    public SimulatedFlash Flash { get; }

    public SimulatedBoard Board { get; }

    public LossyLink Lossy { get; }

    public DeviceLoop Loop { get; }

    public Headset Headset => Loop.Headset;

    public SimulatedPin Led { get; } = new();

    public SimulatedPin Buzzer { get; } = new();

    public SimulatedPin Button { get; } = new();

    /// <summary>Those that the settings name, if they name them in order.</summary>
    public SimulatedPin[] Pins => _pins[..Headset.Settings.PinCount];

    public bool AnyPinOn => _pins.Any(pin => pin.IsActive);

    public bool HostReads { get; set; } = true;

    public List<(PacketType Type, int Sequence, byte[] Payload)> Received { get; } = [];

    /// <summary>If set, it gets the events, and <see cref="Received"/> only the replies.</summary>
    public Action<PacketType, ByteReader> OnEvent { get; set; }

    public static int ChecksumOf(byte[] image) => BitConverter.ToInt32(image, image.Length - 4);

    public static byte[] Wire(PacketType type, int sequence, byte[] payload)
    {
        byte[] packet = [(byte)type, (byte)sequence, (byte)(sequence >> 8), .. payload];
        var encoder = new PacketEncoder(payload.Length);
        encoder.Begin(packet, packet.Length);
        encoder.Step(packet.Length);
        return encoder.Wire[..encoder.Length];
    }

    /// <summary>A device that has a model, both pins, and a budget so loose that the sample model gives commands.</summary>
    public static Bench Controlling(bool hold = false, bool armed = true)
    {
        var first = new Bench();
        first.Greet().Push(ModelA);
        Assert.Equal(Refusal.None, first.Configure(settings =>
        {
            (settings.Pins[0], settings.Pins[1], settings.Hold, settings.ArmAtBoot) = (FirstPin, SecondPin, hold, armed);
            settings.FalseCommandBudget = 16 * Decision.One;
        }));
        return new Bench(first.Flash);
    }

    public Bench Greet(bool asRelease1 = false)
    {
        byte[] hello = [Packet.Version, 0, ModelFormat.NewestVersion];
        Assert.Equal(Refusal.None, Ask(PacketType.Hello, asRelease1 ? hello[..2] : hello));
        return this;
    }

    /// <summary>
    /// Runs until the condition holds, and gives the simulated seconds that it took; null if the time runs out.
    /// </summary>
    public double? RunUntil(Func<bool> condition, double seconds)
    {
        long start = Clock.Microseconds;
        while (!condition())
        {
            if (Clock.Microseconds - start >= seconds * 1e6)
            {
                return null;
            }

            if (!Loop.Poll())
            {
                Board.Amplifier.Wait(1000);
            }
        }

        return (Clock.Microseconds - start) / 1e6;
    }

    public void Run(double seconds) => RunUntil(() => false, seconds);

    public void Send(IEnumerable<byte> bytes) => bytes.ToList().ForEach(_toDevice.Enqueue);

    public void Send(PacketType type, int sequence, params byte[] payload) => Send(Wire(type, sequence, payload));

    public void HangUp() => _hungUp = true;

    public Refusal Ask(PacketType type, params byte[] payload)
    {
        Received.Clear();
        _sequence = (_sequence + 1) & 0xFFFF;
        int tries = 0;
        do
        {
            Send(type, _sequence, payload);
        }
        while (Lossy != null && ++tries < MostTries && RunUntil(() => IsAnswered(_sequence), 0.25) == null);
        return Await(_sequence);
    }

    public Refusal Await(int sequence)
    {
        Assert.NotNull(RunUntil(() => IsAnswered(sequence), 20));
        return Received[^1].Type == PacketType.Done ? Refusal.None : (Refusal)Received[^1].Payload[0];
    }

    public void Upload(byte[] image)
    {
        Assert.Equal(Refusal.None, Ask(PacketType.BeginUpload, BitConverter.GetBytes(image.Length)));
        foreach ((int index, byte[] chunk) in image.Chunk(500).Index())
        {
            Assert.Equal(Refusal.None, Ask(PacketType.Upload, [.. BitConverter.GetBytes(index * 500), .. chunk]));
        }
    }

    public Refusal Push(byte[] image)
    {
        Upload(image);
        return Ask(PacketType.Install);
    }

    public Refusal Configure(Action<DeviceSettings> change)
    {
        Ask(PacketType.ReadSettings);
        DeviceSettings settings = DeviceSettings.Read(Answer());
        change(settings);
        var writer = new ByteWriter(new byte[Packet.MinPayload]);
        settings.Write(writer);
        return Ask(PacketType.WriteSettings, writer.Buffer[..writer.Position]);
    }

    public StatusMessage Status()
    {
        Assert.Equal(Refusal.None, Ask(PacketType.Status));
        return StatusMessage.Read(Answer());
    }

    public ByteReader Answer() => new(Received[^1].Payload, 0, Received[^1].Payload.Length);

    private bool IsAnswered(int sequence) =>
        Received is [.., (PacketType.Done or PacketType.Refused, int got, _)] && got == sequence;

    int ILink.Read(byte[] buffer, int offset, int count)
    {
        int read = 0;
        while (read < count && _toDevice.TryDequeue(out buffer[offset + read]))
        {
            read++;
        }

        return read == 0 && Interlocked.Exchange(ref _hungUp, false) ? -1 : read;
    }

    int ILink.Write(byte[] buffer, int offset, int count)
    {
        for (int at = 0; HostReads && at < count;)
        {
            at += _decoder.Feed(buffer, offset + at, count - at);
            if (_decoder is { HasPacket: true, Type: >= PacketType.Frames } && OnEvent != null)
            {
                OnEvent(_decoder.Type, new ByteReader(_decoder.Bytes, Packet.HeaderBytes, _decoder.PayloadLength));
            }
            else if (_decoder.HasPacket)
            {
                Received.Add((_decoder.Type, _decoder.Sequence, _decoder.Bytes.AsSpan(Packet.HeaderBytes, _decoder.PayloadLength)
                    .ToArray()));
            }
        }

        return HostReads ? count : 0;
    }
}
