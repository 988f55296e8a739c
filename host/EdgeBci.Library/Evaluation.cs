using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Evaluation;

namespace EdgeBci;

/// <summary>How a model did on a session.</summary>
public sealed class Evaluation
{
    internal Evaluation(SessionResult result, IEnumerable<Problem> warnings)
    {
        (Trials, Undecided, Accuracy) = (result.Trials.Trials.Count, result.Trials.Undecided, result.Trials.Accuracy);
        (Commands, HitRate, MedianLatency) = (result.Commands.Commands, result.Commands.HitRate, result.Commands.MedianLatency);
        FalseCommandsPerMinute = result.Commands.FalsePerMinute;
        Warnings = PropertyNames.InEvaluation.Say([.. warnings, .. result.Warnings()]);
    }

    /// <summary>How many trials were scored.</summary>
    public int Trials { get; }

    /// <summary>The trials that had no valid score. Each counts as half right.</summary>
    public int Undecided { get; }

    /// <summary>The share of trials whose mean score has the right sign, from 0 to 1; null without cues.</summary>
    public double? Accuracy { get; }

    /// <summary>How many commands were given.</summary>
    public int Commands { get; }

    /// <summary>The share of trials whose first command was right, from 0 to 1; null without cues.</summary>
    public double? HitRate { get; }

    /// <summary>The median time from a cue to its right command, in seconds; null without a hit.</summary>
    public double? MedianLatency { get; }

    /// <summary>Commands outside a task or for the wrong class, per minute of the whole session.</summary>
    public double FalseCommandsPerMinute { get; }

    /// <summary>Doubts about the session, fit to show to a user.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
