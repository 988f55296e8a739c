using EdgeBci.Reports.Pages;
using EdgeBci.Training.Validation;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports;

internal enum NextStep
{
    Use,
    RecordMore,
    AnotherTask,
    NoControl,
}

/// <summary>A verdict as what to do next, in plain words.</summary>
internal sealed record Advice(NextStep Step, Tone Tone, string Headline, string Text)
{
    public static Advice For(Verdict verdict, IReadOnlyList<string> classes)
    {
        string figures = $"On trials that it had not seen, the model was right {Percent(verdict.BalancedAccuracy)} of the time. "
            + $"Luck can reach {Percent(verdict.ChanceLimit)}."
            + (verdict is { Grade: not Grade.None, Ways: { } ways } ? $" {ways.Sentence}" : "");
        string other = classes.Count > 2 ? "only the two classes that are confused least"
            : classes.Contains("feet") ? "left hand against right hand"
            : "both hands against both feet";
        return verdict switch
        {
            { Grade: Grade.Good } => new(NextStep.Use, Tone.Good, "Good control: use it", figures),
            { WantsMoreTrials: true } => new(NextStep.RecordMore, Tone.Caution, "Not clear yet: record more",
                $"{figures} {verdict.Trials} trials are too few to be sure. Record more, and train on all of them."),
            { Grade: Grade.Weak } => new(NextStep.AnotherTask, Tone.Caution, "Weak control: try another task",
                $"{figures} Expect many errors. You may do better with {other}."),
            _ => new(NextStep.NoControl, Tone.Bad, "No control",
                $"{figures} Check the electrodes over the motor cortex and the cues' timing, or try {other}. "
                    + "Many people need practice."),
        };
    }
}
