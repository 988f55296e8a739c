using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Image;
using EdgeBci.Core.Protocol;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Client;

/// <summary>
/// A conversation with one device. Any thread may call it. A call that is refused, or whose link is lost, throws
/// <see cref="DeviceException"/>; after a lost link, connect again.
/// </summary>
internal sealed class DeviceClient : IDisposable
{
    private const int UploadBytes = 1024;
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);

    private readonly Connection _connection;
    private readonly RequestChannel _channel;
    private readonly ManualResetEventSlim _closed = new();
    private readonly Lock _uploadGate = new();
    private ModelFile? _stored;

    /// <summary>Greets the device. The client owns the connection from here on, even if that fails.</summary>
    public DeviceClient(Connection connection, TimeSpan? timeout = null)
    {
        _connection = connection;
        _channel = new RequestChannel(connection) { Timeout = timeout ?? connection.GreetingTimeout };
        try
        {
            Info = Greet();
        }
        catch (DeviceException)
        {
            Dispose();
            throw;
        }

        Timeout = timeout ?? connection.Timeout;
        new Thread(KeepInTouch) { Name = "device heartbeat", IsBackground = true }.Start();
    }

    public string Address => _connection.Address;

    public DeviceInfo Info { get; }

    /// <inheritdoc cref="Connection.Device"/>
    public IDisposable? Device => _connection.Device;

    /// <inheritdoc cref="Connection.Speed"/>
    public double Speed => _connection.Speed;

    /// <summary>How long the device may be silent before the link counts as lost.</summary>
    public TimeSpan Timeout
    {
        get => _channel.Timeout;
        set => _channel.Timeout = value;
    }

    /// <summary>Requests that had to be sent again.</summary>
    public int Retries => _channel.Retries;

    public DeviceStatus Status() => new(Parse(PacketType.Status, StatusMessage.Read), Info);

    /// <summary>Null from a device of release 1.</summary>
    public DeviceIdentity? Identify()
    {
        Response answer = TryRequest(PacketType.Identify);
        if (answer.Refusal == Refusal.UnknownRequest)
        {
            return null;
        }

        ByteReader reader = Accepted(answer).Reader();
        DeviceIdentity identity = DeviceIdentity.Read(reader);
        return reader.Failed ? throw Garbled() : identity;
    }

    /// <summary>Returns once the device has checked the model, stored it, read it back and switched to it.</summary>
    public void Push(byte[] image) => Upload(image, PacketType.Install);

    /// <summary>Swaps the current model and the one before it.</summary>
    public void Rollback() => Request(PacketType.Rollback);

    /// <summary>The stored model's image, or null if there is none.</summary>
    public byte[]? ReadModel()
    {
        List<byte> image = [];
        for (int length = 1; image.Count < length;)
        {
            Response answer = TryRequest(PacketType.ReadModel, writer => writer.Int32(image.Count), Info.MaxPayload);
            if (answer.Refusal == Refusal.NoModel)
            {
                return null;
            }

            ByteReader reader = Accepted(answer).Reader();
            length = Math.Min(reader.Int32(), Model.MaxBytes);
            image.AddRange(reader.Remaining > 0 ? reader.Bytes(reader.Remaining) : throw Garbled());
        }

        return [.. image];
    }

    /// <summary>The model that this status names, fetched only once. Null if there is none that this program can read.</summary>
    public ModelFile? StoredModel(DeviceStatus status)
    {
        ModelFile? model = _stored;
        if (status.Model != model?.Checksum)
        {
            byte[]? image = status.Model == null ? null : ReadModel();
            bool readable = image != null && ModelImage.Load(image, 0, image.Length, out _) != null;
            _stored = model = readable ? ModelFile.From(image!) : null;
        }

        return model;
    }

    public DeviceConfig ReadConfig() => DeviceConfig.From(Parse(PacketType.ReadSettings, DeviceSettings.Read) ?? throw Garbled());

    public void WriteConfig(DeviceConfig config)
    {
        // Release 1 would take the settings that it knows, and drop the rest without a word.
        DeviceSettings settings = config.ToSettings(Info.Inputs);
        if (config.NeedsFormat2 && !Info.Runs(2))
        {
            throw new DeviceException(new Problem(
                $"The device at {Address} runs only format 1, which has no asks, no dwell to set and at most two pins.",
                "Nothing was changed. Leave those settings out, or update its firmware."));
        }

        Request(PacketType.WriteSettings, settings.Write);
    }

    /// <summary>Lets commands reach the output pins, or stops them, until the next boot or press of the button.</summary>
    public void Arm(bool armed) => Request(PacketType.Arm, writer => writer.Byte(armed ? 1 : 0));

    /// <summary>Stops learning and keeps what was learned, or resumes.</summary>
    public void Freeze(bool frozen) => Control(ControlKind.Freeze, frozen ? 1 : 0);

    /// <summary>Forgets what was learned, and starts again from the calibration.</summary>
    public void ResetAdaptation() => Control(ControlKind.Reset, 0);

    /// <summary>Holds, whatever the model, until the next boot or until <see cref="WriteConfig"/> stores one.</summary>
    public void SetFalseCommandBudget(double perMinute) =>
        Control(ControlKind.FalseCommandBudget, DeviceConfig.Budget(perMinute));

    public ByteReader Control(ControlKind kind, int value, PacketType request = PacketType.Control) => Request(request, writer =>
    {
        writer.Byte((int)kind);
        writer.Int32(value);
    });

    /// <summary>Takes about four seconds, in which the device neither streams nor classifies.</summary>
    public SelfTest RunSelfTest() => Parse(PacketType.Check, reader => SelfTest.Read(reader, Info.Inputs));

    /// <summary>The same, or null if the device's source of frames has no self-test.</summary>
    public SelfTest? TryRunSelfTest()
    {
        Response answer = TryRequest(PacketType.Check);
        return answer.Refusal == Refusal.NoSelfTest ? null : Parse(answer, reader => SelfTest.Read(reader, Info.Inputs));
    }

    /// <summary>
    /// Switches every input to the chip's square wave, or back. Gives the number of the first sample after the switch.
    /// </summary>
    public long UseTestSignal(bool on) => Request(PacketType.TestSignal, writer => writer.Byte(on ? 1 : 0)).Int64();

    /// <summary>Starts the events, until the stream is disposed of. A client has one stream at a time.</summary>
    public DeviceStream Subscribe(Streams streams)
    {
        var stream = new DeviceStream(
            _channel,
            Info.Inputs,
            Info.Rate * _connection.Speed,
            _connection.Clock,
            () => Tell(PacketType.Subscribe, (byte)Streams.None));
        Request(PacketType.Subscribe, writer => writer.Byte((int)streams));
        return stream;
    }

    /// <summary>Sends a model, then the request that says what it is for.</summary>
    public void Upload(byte[] image, PacketType purpose)
    {
        lock (_uploadGate)
        {
            Request(PacketType.BeginUpload, writer => writer.Int32(image.Length));
            int offset = 0;
            foreach (byte[] chunk in image.Chunk(Math.Min(UploadBytes, Info.MaxPayload - sizeof(int))))
            {
                Request(PacketType.Upload, writer =>
                {
                    writer.Int32(offset);
                    writer.Bytes(chunk, 0, chunk.Length);
                });
                offset += chunk.Length;
            }

            Accepted(TryRequest(purpose), image);
        }
    }

    public ByteReader Request(PacketType type, Action<ByteWriter>? write = null) =>
        Accepted(TryRequest(type, write)).Reader();

    /// <summary>Like <see cref="Request"/>, but gives a refusal back instead of throwing.</summary>
    public Response TryRequest(PacketType type, Action<ByteWriter>? write = null, int answerBytes = Packet.MinPayload)
    {
        var writer = new ByteWriter(new byte[write == null ? 0 : Packet.MaxPayload]);
        write?.Invoke(writer);
        Response answer = _channel.Request(type, writer.Buffer.AsSpan(0, writer.Position), answerBytes);
        return answer.Refusal != Refusal.NotGreeted ? answer : throw _channel.Lose("has restarted, or lost touch with this host");
    }

    public T Parse<T>(PacketType type, Func<ByteReader, T> read, Action<ByteWriter>? write = null) =>
        Parse(TryRequest(type, write), read);

    public T Parse<T>(Response answer, Func<ByteReader, T> read)
    {
        ByteReader reader = Accepted(answer).Reader();
        T value = read(reader);
        return reader.Failed ? throw Garbled() : value;
    }

    public Response Accepted(Response answer, byte[]? image = null)
    {
        if (answer.Refusal == Refusal.None)
        {
            return answer;
        }

        Model? model = image == null ? null : ModelImage.Load(image, 0, image.Length, out _);
        IReadOnlyList<string>? electrodes = answer.Refusal == Refusal.MissingChannel ? ReadConfig().Channels : null;
        throw Refused(answer.Refusal, answer.Detail, model, electrodes);
    }

    public DeviceException Refused(
        Refusal refusal, int detail = 0, Model? model = null, IEnumerable<string>? electrodes = null) =>
        new(Refusals.Describe(refusal, detail, Info, model, electrodes).After($"The device at {Address} refused:"));

    /// <summary>Tidies up on the device if it can still be reached. If not, the device does so itself.</summary>
    public void Tell(PacketType type, params byte[] payload)
    {
        try
        {
            _channel.Request(type, payload);
        }
        catch (DeviceException)
        {
            // Whoever was using the link has been told that it is lost.
        }
    }

    public DeviceException Garbled() =>
        new($"The device at {Address} gave an answer that makes no sense. Give it and this program the same version.");

    public void Dispose()
    {
        if (!_closed.IsSet)
        {
            _closed.Set();
            _channel.Dispose();
            Device?.Dispose();
        }
    }

    private DeviceInfo Greet()
    {
        Response answer = _channel.Request(PacketType.Hello, [Packet.Version, 0, ModelFormat.NewestVersion]);
        if (answer.Refusal == Refusal.TooManyHosts)
        {
            throw new DeviceException(
                $"The device at {Address} is serving {answer.Detail} other hosts, which is all that it can. Close one of them.");
        }

        ByteReader reader = answer.Reader();
        Greeting greeting = Greeting.Read(reader);
        return greeting.Version > Packet.Version
            ? throw new DeviceException(
                $"The device at {Address} speaks protocol {greeting.Version}, newer than this program's. Update edgebci.")
            : reader.Failed || greeting.Inputs is < 1 or > 64 || greeting.Rate < 1 ? throw Garbled() : DeviceInfo.From(greeting);
    }

    // The device ends the streams and tests of a silent host, and a host that only listens must learn that its device has gone.
    private void KeepInTouch()
    {
        try
        {
            while (!_closed.Wait(Heartbeat))
            {
                TryRequest(PacketType.Status);
            }
        }
        catch (DeviceException)
        {
            // The channel keeps the reason for the next caller.
        }
    }
}
