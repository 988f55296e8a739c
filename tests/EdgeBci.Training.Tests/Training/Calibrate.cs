using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Training.Tests.Training;

internal static class Calibrate
{
    public static TrainingSettings Csp { get; } = new() { Method = "csp" };

    public static TrainingSettings CspOfFormat1 { get; } = Csp with { Format = 1 };

    public static TrainingResult On(params CuedSignal[] runs) => On(Csp, runs);

    public static TrainingResult On(TrainingSettings settings, params CuedSignal[] runs) =>
        Trainer.Train([.. runs.Select((run, i) => run.ToRecording($"run{i + 1}"))], settings);

    public static double Accuracy(byte[] image, CuedSignal test, AdaptationMode mode = AdaptationMode.On) =>
        new TestSession(ModelFile.From(image), [test.ToRecording()]).Evaluate(mode).Trials.Accuracy.Value;
}
