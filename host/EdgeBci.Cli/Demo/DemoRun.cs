using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Link.Devices;
using EdgeBci.Link.Simulation;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Reports;
using EdgeBci.Reports.Analysis;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Cli.Demo;

/// <summary>The steps from a calibration to the next day's use, with a simulated wearer and a simulated device.</summary>
internal sealed class DemoRun(DemoFolder folder) : IDisposable
{
    // The defaults of 'edgebci simulate', so that the commands which the demo shows give its figures.
    private const double SessionSeconds = 8 * 60;

    private readonly DeviceClient _device = AnyDevice.Connect("sim");

    public Recording Calibrate() => Record(folder.Calibration, day: 1);

    public TrainingResult Train(Recording calibration)
    {
        TrainingResult result = Trainer.Train([calibration], new TrainingSettings());
        result.Files.Save(folder.Model);
        return result;
    }

    /// <summary>Gives the model as it is read back from the device's store.</summary>
    public ModelFile Push(TrainingResult trained)
    {
        _device.Push(trained.Image);
        return ModelFile.From(_device.ReadModel() ?? throw _device.Garbled());
    }

    public Recording Tomorrow() => Record(folder.Tomorrow, day: 2);

    public DeviceDay Use(ModelFile model, Recording day, AdaptationMode mode) =>
        DeviceDay.Run(_device, model, new TestSession(model, [day]), mode);

    public void Report(TrainingResult trained, ModelFile model, Recording day) => Parallel.Invoke(
        () => TrainingReport.Build(trained).Save(folder.TrainingReport),
        () => new EvaluationReport(new SessionReview(model, [day]), folder.Model).Build().Save(folder.EvaluationReport));

    public void Dispose() => _device.Dispose();

    private static Recording Record(string path, int day)
    {
        SimulatedRecording.Write(path, new CuedSession(new WearerOptions { Day = day }, SessionSeconds));
        return Recording.Open(path);
    }
}
