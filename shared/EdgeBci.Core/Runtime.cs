using EdgeBci.Core.Bytes;

namespace EdgeBci.Core;

/// <summary>
/// Runs a model: frames in, decisions out. It is a pure function of the model, the frames and the controls. It uses integers
/// only, reads no clock and allocates nothing once made, so every platform gives the same bits.
/// </summary>
internal abstract class Runtime(Model model)
{
    // The model's checksum before the fields, and a CRC-32 after them.
    private const int StateEnvelopeBytes = 8;

    public readonly Model Model = model;

    public readonly Decision Decision =
        new(model.ChannelCount, model.ClassNames.Length, model.Version) { State = SignalState.Settling };

    private readonly StateCodec _codec = new();

    /// <summary>Frames pushed so far.</summary>
    public abstract long Samples { get; }

    /// <summary>
    /// Whether scores are in doubt, as when the level has jumped and adaptation has not caught up. They then give no commands.
    /// </summary>
    public abstract bool CatchingUp { get; }

    /// <summary>How many values have been held at a limit instead of wrapping.</summary>
    public abstract long Saturations { get; }

    /// <summary>How many frames it takes at once: those up to its next decision, if it works a hop at a time.</summary>
    public virtual int LongestRun => 1;

    public abstract IRuntimeProbe Probe { get; }

    public int StateBytes { get; private set; }

    /// <summary>The runtime of the model's version, as it is at power-on.</summary>
    public static Runtime For(Model model)
    {
        Runtime runtime = model.NewRuntime();
        runtime.Transfer(null, null);
        runtime.StateBytes = runtime._codec.Bytes + StateEnvelopeBytes;
        return runtime;
    }

    /// <summary>Takes a frame, with its channels in the model's order. True when <see cref="Decision"/> is new.</summary>
    public abstract bool Push(Frame frame);

    /// <summary>Takes a run of at most <see cref="LongestRun"/> frames, with the same result as one by one.</summary>
    public virtual bool Push(FrameRun run)
    {
        bool decided = false;
        for (int row = 0; row < run.Length; row++)
        {
            decided = Push(run.FrameAt(row));
        }

        return decided;
    }

    /// <summary>
    /// Queues a control for when so many frames have been pushed. False if that is past, or too many controls wait.
    /// </summary>
    public abstract bool Apply(ControlKind kind, int value, long atSample);

    /// <summary>Writes <see cref="StateBytes"/> bytes, from which a runtime of the same model carries on exactly.</summary>
    public void Save(ByteWriter writer)
    {
        int start = writer.Position;
        writer.Int32(Model.Checksum);
        Transfer(writer, null);
        writer.Int32(Crc32.Of(writer.Buffer, start, writer.Position - start));
    }

    /// <summary>False, with nothing changed, if the state is damaged or belongs to another model.</summary>
    public bool Restore(ByteReader reader)
    {
        if (!reader.EndsInCrc(StateBytes) || reader.Int32() != Model.Checksum)
        {
            return false;
        }

        Transfer(null, reader);
        return reader.Skip(4);
    }

    /// <summary>Passes every field of the state through the codec, always in the same order.</summary>
    protected abstract void Transfer(StateCodec codec);

    private void Transfer(ByteWriter? writer, ByteReader? reader)
    {
        _codec.Begin(writer, reader);
        Transfer(_codec);
    }
}
