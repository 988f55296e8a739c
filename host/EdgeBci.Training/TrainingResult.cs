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
    CommandTuning Commands,
    TrainingSettings Settings,
    IReadOnlyList<Problem> Warnings)
{
    public Verdict Verdict => Validation.Verdict;

    public TrainedFiles Files => new(Image, Fit.Memory.ToBytes(ModelFile.From(Image)));
}
