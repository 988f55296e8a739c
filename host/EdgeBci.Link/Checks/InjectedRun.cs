using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Models.Files;

namespace EdgeBci.Link.Checks;

/// <summary>
/// A model in a device's RAM, run on frames from the host. The store is untouched, and the outputs are off until it ends,
/// unless it drives them.
/// </summary>
internal sealed class InjectedRun : IDisposable
{
    private readonly DeviceClient _client;
    private readonly FrameCodec _codec;
    private readonly ByteWriter _batch;
    private readonly int _decisionBytes;
    private readonly int _hopFrames;
    private int _frames;
    private bool _drivesOutputs;

    public InjectedRun(DeviceClient client, ModelFile model, AdaptationMode adaptation = AdaptationMode.On)
    {
        _client = client;
        _codec = new FrameCodec(model.Channels.Count);
        _batch = new ByteWriter(new byte[client.Info.MaxPayload]);
        _decisionBytes = DecisionCodec.Size(new Decision(model.Channels.Count, model.ClassNames.Count, model.Model.Version));
        _hopFrames = model.Model.HopFrames;
        client.Upload(model.Image, PacketType.BeginInjection);
        if (adaptation != AdaptationMode.On)
        {
            client.Control(ControlKind.Adaptation, (int)adaptation, PacketType.ControlInjection);
        }
    }

    /// <summary>The device's decisions, in order, for the caller to take.</summary>
    public Queue<Decision> Decisions { get; } = [];

    /// <summary>After <see cref="DriveOutput"/>, the pins' levels at each decision.</summary>
    public Queue<int> Levels { get; } = [];

    private int DecisionBytes => _decisionBytes + (_drivesOutputs ? 1 : 0);

    // The device wants room for one more decision than it gives.
    private int AnswerBytes => ((_frames / _hopFrames) + 2) * DecisionBytes;

    /// <summary>Frames go in batches. True if this one completed a batch, so that every decision so far has come back.</summary>
    public bool Add(Frame frame)
    {
        _codec.Write(frame, _batch);
        _frames++;
        bool full =
            _batch.Buffer.Length - _batch.Position < _codec.MaxBytes || AnswerBytes + DecisionBytes > _batch.Buffer.Length;
        if (full)
        {
            Flush();
        }

        return full;
    }

    /// <summary>Takes effect at the next frame that is added. Every decision so far comes back first.</summary>
    public void Control(ControlKind kind, int value)
    {
        Flush();
        _client.Control(kind, value, PacketType.ControlInjection);
    }

    /// <summary>Turns one class's pin on, or none, and gives the pins' levels. From then on they follow the decisions.</summary>
    public int DriveOutput(int output)
    {
        Response answer = _client.TryRequest(PacketType.DriveOutput, writer => writer.Byte(output + 1));
        _drivesOutputs = true;
        return answer.Refusal == Refusal.UnknownRequest
            ? throw new DeviceException($"The device at {_client.Address} cannot drive its pins in a test. Update its firmware.")
            : _client.Accepted(answer).Reader().Byte();
    }

    public void Flush()
    {
        Response answer =
            _client.TryRequest(PacketType.Inject, writer => writer.Bytes(_batch.Buffer, 0, _batch.Position), AnswerBytes);
        for (ByteReader reader = _client.Accepted(answer).Reader(); reader.Remaining > 0;)
        {
            Decision decision = DecisionCodec.Read(reader);
            if (_drivesOutputs)
            {
                Levels.Enqueue(reader.Byte());
            }

            Decisions.Enqueue(reader.Failed ? throw _client.Garbled() : decision);
        }

        (_frames, _batch.Position) = (0, 0);
        _codec.Restart();
    }

    public void Dispose() => _client.Tell(PacketType.EndInjection);
}
