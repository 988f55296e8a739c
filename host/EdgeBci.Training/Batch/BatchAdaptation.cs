using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Sessions;

namespace EdgeBci.Training.Batch;

/// <summary>A model file, adapted to recordings of a new day.</summary>
internal sealed record BatchAdaptation(byte[] Image, NewDay Day, double? Mu, IReadOnlyList<Problem> Warnings)
{
    /// <param name="modelPath">The calibration's trials are looked for beside it.</param>
    /// <param name="classes">Event codes, if they are not the model's. They say when trials are, and nothing more.</param>
    /// <exception cref="InputException">The model, the file beside it or the recordings will not do.</exception>
    public static BatchAdaptation Of(
        string modelPath, IReadOnlyList<Recording> recordings, BatchMethod method, double? mu = null, ClassMap? classes = null)
    {
        var model = ModelFile.Read(modelPath);
        List<Problem> warnings = [];
        CalibrationMemory? memory = Memory(modelPath, model, method, warnings);

        // Cues are optional here, so their absence earns no warning.
        ClassMap codes =
            ClassMap.ForModel(new ClassMap([.. model.ClassNames], [.. model.ClassCodes]), classes, recordings, []);
        var session = Session.Read(recordings, codes, model.Channels, model.Rate).As(model.Design.Schedule);
        if (DeadChannel.FindIn(session) is [{ Share: > 0.8 } dead, ..])
        {
            throw new InputException($"In the new signal, {dead}. Mend that electrode and record again, or train without it.");
        }

        var day =
            new NewDay(model.Design, memory, [.. session.Runs.Select(run => new Stretch(run, run.Whole))]);
        AdaptedModel adapted = new BatchAdapter(day, method).Adapt(mu);
        warnings.AddRange(session.Warnings);
        if (method.Refits && adapted.Design.FalsePerMinute is not null)
        {
            warnings.Add(new Problem(
                "The command thresholds were set for the old filters.",
                $"Check the rate of false commands with {Operation.Evaluate}."));
        }

        return new BatchAdaptation(Quantiser.ToImage(adapted.Design), day, adapted.Mu, warnings);
    }

    private static CalibrationMemory? Memory(string modelPath, ModelFile model, BatchMethod method, List<Problem> warnings)
    {
        try
        {
            return CalibrationMemory.Read(SideFile.PathBeside(modelPath), model);
        }
        catch (InputException error) when (!method.Refits)
        {
            warnings.Add(error.Problem.After("The residual cannot be measured."));
            return null;
        }
    }
}
