using EdgeBci.Core.Bytes;
using EdgeBci.Core.Format2;
using EdgeBci.Core.Kernels;
using EdgeBci.Core.Protocol;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Core.Tests.Format2;

/// <summary>Models of format 2, and ways to play them.</summary>
internal static class Rig
{
    /// <summary>Every kind of fault in a minute, with room between them to recover.</summary>
    public static readonly string[] Mishaps =
    [
        "lost@0=0.005", "rail:C3@3-8", "noise:CP4@6-12", "gap@14-14.5", "spike:Cz@16", "gain@18", "bridge:C4@26-29", "off@31-32",
        "no-wearer@35-37", "mains@40-41=20000", "swap:C3+C4@45",
    ];

    private static readonly Lazy<byte[]> Trained = new(() => Trainer.Train([Calibration(250)], new TrainingSettings()).Image);

    /// <summary>The default model of the simulated wearer: <c>auto</c>, with 8 channels at 250 Hz.</summary>
    public static byte[] AutoImage => Trained.Value;

    public static Format2Model Auto => Open(AutoImage);

    public static Recording Calibration(double rate, double seconds = 300)
    {
        var session = new CuedSession(new WearerOptions { Rate = rate }, seconds);
        var events = session.Cues.Select(cue => new RecordingEvent(cue.Onset, cue.Duration, cue.Imagery.Name()));
        return Recording.FromCounts("calibration", session.Rate, session.Channels, session.ReadCounts(), events);
    }

    public static Format2Model Open(byte[] image) => (Format2Model)Signals.Load(image);

    public static Format2Model Of(ModelDesign design) => (Format2Model)Quantiser.ToModel(design);

    /// <summary>A model whose scores mean nothing, and which needs no training.</summary>
    public static Format2Model Sample(double rate = 250, IReadOnlyList<string> channels = null) =>
        Of(SampleModel.Design(channels, rate, format: 2));

    public static Format2Model On(this Format2Model model, BlockKernels kernels)
    {
        model.Kernels = kernels;
        return model;
    }

    /// <summary>Two minutes of a new day through the default model, with these faults.</summary>
    public static List<DecisionRow> With(params string[] faults) => Signals.Play(Signals.Day, Signals.Spoil(250, faults), Auto);

    /// <summary>A copy of each decision, with every field.</summary>
    public static List<Decision> Decisions(Runtime runtime, IEnumerable<Frame> frames) =>
        [.. Bits(runtime, frames).Select(Convert.FromHexString).Select(bytes => DecisionCodec.Read(new(bytes, 0, bytes.Length)))];

    /// <summary>Each decision's bytes, as text.</summary>
    public static List<string> Bits(Runtime runtime, IEnumerable<Frame> frames) =>
    [
        .. frames.Where(runtime.Push).Select(_ =>
        {
            var writer = new ByteWriter(new byte[DecisionCodec.Size(runtime.Decision)]);
            DecisionCodec.Write(runtime.Decision, writer);
            return Convert.ToHexString(writer.Buffer);
        }),
    ];

    /// <summary>A new runtime, with controls that wait for their times.</summary>
    public static Runtime Start(Model model, params (ControlKind Kind, int Value, double Seconds)[] controls)
    {
        var runtime = Runtime.For(model);
        Assert.All(controls, control =>
            Assert.True(runtime.Apply(control.Kind, control.Value, (long)(control.Seconds * model.RateMilliHz / 1000))));
        return runtime;
    }

    public static byte[] Save(this Runtime runtime)
    {
        var writer = new ByteWriter(new byte[runtime.StateBytes]);
        runtime.Save(writer);
        return writer.Buffer;
    }

    public static bool Restore(this Runtime runtime, byte[] state) => runtime.Restore(new ByteReader(state, 0, state.Length));

    /// <summary>Corrects the CRC-32 at the end of an image or a state.</summary>
    public static byte[] Resealed(byte[] bytes) =>
        [.. bytes[..^4], .. BitConverter.GetBytes(Crc32.Of(bytes, 0, bytes.Length - 4))];

    public static int Fixed16(double value) => Q16.Of(value);
}
