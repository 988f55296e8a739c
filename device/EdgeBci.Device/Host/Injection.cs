using System;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Host;

/// <summary>
/// A hardware-in-the-loop run: a host's model, held in RAM, on the host's frames. Its first job is the model's trial.
/// </summary>
internal sealed class Injection(SlotRecord record, Headset headset) : IJob
{
    private readonly ModelTrial _trial = new(record, headset.Parts, null);
    private readonly byte[] _bytes = new byte[headset.Parts.MaxPayload];
    private readonly ByteReader _reader = new(new byte[0], 0, 0);
    private readonly PendingControls _controls = new();
    private FrameCodec? _codec;
    private Frame? _frame;
    private bool _reportsPins;

    /// <summary>Null until the model has passed its trial.</summary>
    public Runtime? Runtime { get; private set; }

    /// <summary>Takes effect at the next frame. False if the model has no such control.</summary>
    public bool Control(ControlKind kind, int value) =>
        PendingControls.Suits(Runtime!.Model, kind, value) && _controls.Add(kind, value);

    /// <summary>Turns one class's pin on, or none. From then on the pins follow the decisions, and are reported.</summary>
    public void DriveOutput(int output)
    {
        _reportsPins = true;
        headset.OutputTest.Drive(this, output, headset.Parts.Clock.Microseconds);
    }

    /// <summary>
    /// Takes a run of frames for the next job. They are copied, since a repeat of the request may overwrite them.
    /// </summary>
    public void Take(byte[] bytes, int offset, int count)
    {
        Array.Copy(bytes, offset, _bytes, 0, count);
        _reader.Reset(_bytes, 0, count);
        _codec!.Restart();
    }

    public Progress Step(Reply reply)
    {
        if (Runtime == null)
        {
            return Try(reply);
        }

        for (int i = headset.Parts.SliceFrames; i > 0 && _reader.Remaining > 0; i--)
        {
            if (reply.Room < DecisionCodec.Size(Runtime.Decision) + (_reportsPins ? 1 : 0) || !_codec!.Read(_reader, _frame!))
            {
                return reply.Refuse(Refusal.Malformed);
            }

            if (_controls.Push(Runtime, _frame!))
            {
                Report(Runtime, reply.Writer);
            }
        }

        return _reader.Remaining > 0 ? Progress.Working : Progress.Done;
    }

    private void Report(Runtime runtime, ByteWriter writer)
    {
        DecisionCodec.Write(runtime.Decision, writer);
        if (headset.OutputTest.Owner == this)
        {
            long microseconds = runtime.Decision.Sample * 1_000_000_000 / runtime.Model.RateMilliHz;
            headset.OutputTest.Follow(runtime.Decision, microseconds, headset.Parts.Clock.Microseconds);
        }

        if (_reportsPins)
        {
            writer.Byte(headset.Outputs.Sense());
        }
    }

    private Progress Try(Reply reply)
    {
        Progress progress = _trial.Step();
        if (progress == Progress.Done)
        {
            Model model = _trial.Model!;
            Runtime = Runtime.For(model);
            _codec = new FrameCodec(model.ChannelCount);
            _frame = new Frame(model.ChannelCount);
        }

        return progress == Progress.Failed ? reply.Refuse(_trial.Refusal, _trial.Detail) : progress;
    }
}
