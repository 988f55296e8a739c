using EdgeBci.Models.Files;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Validation;

namespace EdgeBci.Training;

/// <summary>A trained model, and all that was learned on the way.</summary>
/// <param name="Image">The bytes for the device.</param>
/// <param name="Fit">The model in floating point, fitted to the whole calibration.</param>
internal sealed record TrainingResult(
    byte[] Image,
    FittedModel Fit,
    Calibration Calibration,
    CrossValidation Validation,
    Tuning Commands,
    TrainingSettings Settings,
    IReadOnlyList<Problem> Warnings)
{
    public Verdict Verdict => field ??= Validation.Verdict with
    {
        Ways = WaysOfControl.Of(Validation.Verdict.Grade, Commands),
        FiltersGiven = Settings.Filters is not null,
    };

    /// <summary>The same calibration as a model of format 1, for older devices. It is trained when it is first asked for.</summary>
    public Lazy<byte[]?> Twin { get; init; } = new((byte[]?)null);

    public TrainedFiles Files
    {
        get
        {
            ModelFile model = ModelFile.From(Image);
            CalibrationMemory memory = model.Model.Version == 1 ? Fit.Memory : Fit.Memory.Moved(Fit.Design, model.Design);
            Dictionary<int, byte[]> sections = new() { [SideFile.TrialsSection] = memory.ToBytes() };
            if (Twin.Value is { } twin)
            {
                sections[SideFile.TwinSection] = twin;
            }

            return new TrainedFiles(Image, new SideFile(sections).ToBytes(model));
        }
    }
}
