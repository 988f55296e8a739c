using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Training.Commands;

internal static class CuedAsks
{
    /// <summary>An ask at each cue, as long as the shortest task, at the model's own confidence. None for format 1.</summary>
    public static ReplayControls For(ModelFile model, IEnumerable<ReplayRun> runs)
    {
        double? seconds = runs.SelectMany(run => run.Cues).Min(cue => (double?)Certainty.TaskSeconds(cue, model.Design));
        return new ReplayControls(
            Ask: model.Model.Confidence == 0 || seconds is null ? null : AskValue.Of((int)(1000 * seconds), 0));
    }
}
