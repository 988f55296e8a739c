using EdgeBci.Core.Image;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Core.Tests;

/// <summary>Simulated sessions, and ways to play them.</summary>
internal static class Signals
{
    public static Model Model { get; } = Load(SampleModel.Image());

    /// <summary>Two minutes of a day that the model has not seen.</summary>
    public static int[][] Day { get; } = Session(120);

    public static Model Load(byte[] image) => ModelImage.Load(image, 0, image.Length, out _);

    public static Model Notched(double rate, int hertz)
    {
        ModelDesign design = SampleModel.Design(rate: rate);
        return Quantiser.ToModel(design with { Schedule = design.Schedule with { NotchHz = hertz } });
    }

    public static int[][] Session(double seconds, int day = 2, double rate = 250) =>
        new CuedSession(new WearerOptions { Day = day, Rate = rate }, seconds).ReadCounts();

    public static IEnumerable<Frame> Frames(int[][] counts, Action<Frame, int> change = null)
    {
        var frame = new Frame(counts.Length);
        for (int n = 0; n < counts[0].Length; n++)
        {
            for (int c = 0; c < counts.Length; c++)
            {
                frame.Counts[c] = counts[c][n];
            }

            (frame.Railed, frame.LeadOff, frame.Marks) = (0, 0, n == 0 ? FrameMarks.Restart : FrameMarks.None);
            change?.Invoke(frame, n);
            yield return frame;
        }
    }

    /// <summary>A change that injects faults, written as for <c>--fault</c>. It serves for one pass over the frames.</summary>
    public static Action<Frame, int> Spoil(double rate, params string[] faults)
    {
        var injector = new FaultInjector(faults.Select(Fault.Parse), WearerOptions.DefaultChannels, rate);
        return (frame, _) => injector.Apply(frame);
    }

    public static List<DecisionRow> Play(Runtime runtime, IEnumerable<Frame> frames) =>
        [.. frames.Where(runtime.Push).Select(_ => DecisionRow.Of(runtime.Decision, runtime.Model.RateMilliHz / 1000.0))];

    public static List<DecisionRow> Play(int[][] counts, Action<Frame, int> change = null, Model model = null) =>
        Play(Runtime.For(model ?? Model), Frames(counts, change));

    public static IEnumerable<DecisionRow> Between(this IEnumerable<DecisionRow> rows, double start, double end) =>
        rows.Where(row => row.Time > start && row.Time <= end);

    /// <summary>Two minutes of a new day, with these faults.</summary>
    public static List<DecisionRow> PlayWith(params string[] faults) => Play(Day, Spoil(250, faults));

    /// <summary>The root mean square of the difference between two sessions' scores, where both are valid.</summary>
    public static double Distance(IEnumerable<DecisionRow> a, IEnumerable<DecisionRow> b) => Math.Sqrt(a.Zip(b)
        .Where(both => both.First.Valid && both.Second.Valid)
        .Average(both => Math.Pow(Value(both.First.Score - both.Second.Score), 2)));

    public static double Value(int q16) => Q16.Value(q16);
}
