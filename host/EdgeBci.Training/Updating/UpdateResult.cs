using EdgeBci.Models.Files;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Training.Updating;

/// <summary>One day of an update.</summary>
/// <param name="Trials">For each class, how many were learned from.</param>
/// <param name="Rejected">Those that were not, and why.</param>
/// <param name="Before">
/// How the model did on the day before it learned from it, with an ask at each cue if it takes asks. Null if it had seen the day.
/// </param>
/// <param name="Match">The day against the model's latest. Null for a starter, which knows no head.</param>
internal sealed record LearnedDay(
    DateOnly? Date, IReadOnlyList<int> Trials, IReadOnlyList<Exclusion> Rejected, SessionResult? Before, HeadMatch? Match);

/// <summary>An updated model, and how each of its new days went.</summary>
/// <param name="Days">None if it had learned from every recording already. The files are then as they were.</param>
internal sealed record UpdateResult(TrainedFiles Files, IReadOnlyList<LearnedDay> Days, IReadOnlyList<Problem> Warnings)
{
    public ModelFile Model => field ??= ModelFile.From(Files.Image);

    /// <summary>The answers that the model gave to the new trials before it learned from them.</summary>
    public TrialScores Before => new([.. Days.SelectMany(day => day.Before?.Trials.Trials ?? [])], 0);

    /// <summary>Likewise its asks. Null if it takes none.</summary>
    public AskScores? AsksBefore => Days.Any(day => day.Before?.Asks is not null)
        ? new([.. Days.SelectMany(day => day.Before?.Asks?.Asks ?? [])])
        : null;
}
