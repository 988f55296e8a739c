using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Sessions;

namespace EdgeBci.Training.Batch;

/// <summary>A model file, adapted to recordings of a new day.</summary>
internal sealed record BatchAdaptation(byte[] Image, NewDay Day, double? Mu, IReadOnlyList<Problem> Warnings)
{
    /// <summary>The model's format 1 twin on the new day, if it had one.</summary>
    public byte[]? Twin { get; private init; }

    /// <param name="modelPath">The calibration's trials and the twin are looked for beside it.</param>
    /// <param name="classes">Event codes, if they are not the model's. They say when trials are, and nothing more.</param>
    /// <exception cref="InputException">The model, the file beside it or the recordings will not do.</exception>
    public static BatchAdaptation Of(
        string modelPath, IReadOnlyList<Recording> recordings, BatchMethod method, double? mu = null, ClassMap? classes = null)
    {
        var model = ModelFile.Read(modelPath);
        if (model.IsUncalibrated)
        {
            throw new InputException(
                $"{modelPath} is a starter, which has no calibration to carry over.",
                "Use it as it is: it learns each day afresh.");
        }

        method.CheckClasses(model.ClassNames.Count);
        List<Problem> warnings = [];
        CalibrationMemory? memory = model.ClassNames.Count > 2 ? null : Memory(modelPath, model, method, warnings);

        // Cues are optional here, so their absence earns no warning.
        ClassMap codes =
            ClassMap.ForModel(new ClassMap([.. model.ClassNames], [.. model.ClassCodes]), classes, recordings, []);
        NewDay DayOf(ModelFile own, CalibrationMemory? trials)
        {
            var session = Session.Read(recordings, codes, own.Channels, own.Rate).As(own.Design.Schedule);
            warnings.AddRange(session.Warnings);
            return DeadChannel.FindIn(session) is [{ Share: > 0.8 } dead, ..]
                ? throw new InputException(
                    $"In the new signal, {dead}. Mend that electrode and record again, or train without it.")
                : new NewDay(own.Design, trials, [.. session.Runs.Select(run => new Stretch(run, run.Whole))]);
        }

        NewDay day = DayOf(model, memory);
        AdaptedModel adapted = new BatchAdapter(day, method).Adapt(mu);
        if (method.Refits && adapted.Design.FalsePerMinute is not null)
        {
            warnings.Add(new Problem(
                $"The command thresholds{(adapted.Design.Version > 1 ? " and the confidence of asks" : "")} were set for "
                + "the old filters.",
                $"Check the rate of false commands with {Operation.Evaluate}."));
        }

        // The twin's trials are not kept, so it cannot be fitted again.
        byte[]? twin = TwinOf(model, modelPath) is { } older
            ? Quantiser.ToImage(new BatchAdapter(DayOf(older, null), method.Refits ? BatchMethod.All[0] : method).Adapt().Design)
            : null;
        return new BatchAdaptation(Quantiser.ToImage(adapted.Design), day, adapted.Mu, [.. warnings.Distinct()]) { Twin = twin };
    }

    /// <summary>Format 2 always gets its side file, so that an earlier model's is not left to be mistaken for it.</summary>
    public void Save(string path)
    {
        if (Day.Model.Version == 1)
        {
            new OutputFile(path, OutputKind.Model).Write(Image);
            return;
        }

        var beside = new SideFile(Twin is null ? [] : new Dictionary<int, byte[]> { [SideFile.TwinSection] = Twin });
        new TrainedFiles(Image, beside.ToBytes(ModelFile.From(Image))).Save(path);
    }

    private static ModelFile? TwinOf(ModelFile model, string modelPath)
    {
        try
        {
            return model.Twin(modelPath);
        }
        catch (InputException)
        {
            // The same fault has been named for the trials.
            return null;
        }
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
