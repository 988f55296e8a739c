using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Studio.Cues;

internal enum RunKind
{
    Calibration,
    Game,

    /// <summary>A game of asks, whose trials then train the model.</summary>
    Round,
}

internal enum RunPhase
{
    Ready,
    Rest,

    /// <summary>A long rest, from which the thresholds are set.</summary>
    Break,
    Cue,
    EyesOpen,
    EyesClosed,
    Paused,
    Finished,
}

/// <summary>One thing that the screen asks of the wearer, and the rest that follows it.</summary>
/// <param name="Code">Its annotation in the recording.</param>
/// <param name="Side">A cue's class.</param>
internal sealed record Prompt(RunPhase Phase, string Code, double Seconds, double RestSeconds, int Side = -1);

/// <summary>The prompts of a calibration or a game.</summary>
/// <param name="Model">The one that a game is played with.</param>
internal sealed record RunPlan(
    RunKind Kind, IReadOnlyList<string> Classes, IReadOnlyList<Prompt> Prompts, ModelFile? Model = null)
{
    public const double LeadInSeconds = 5;
    public const double BreakSeconds = 20;

    private const double EyesSeconds = 30;
    private const int MostTrials = 400;

    public static IReadOnlyDictionary<string, string[]> Tasks { get; } = new Dictionary<string, string[]>
    {
        ["left-right"] = ["left", "right"],
        ["hands-feet"] = ["hands", "feet"],
        ["three"] = ["left", "right", "feet"],
        ["four"] = ["left", "right", "hands", "feet"],
        ["switch-right"] = ["rest", "right"],
        ["switch-left"] = ["rest", "left"],
        ["switch-hands"] = ["rest", "hands"],
        ["switch-feet"] = ["rest", "feet"],
    };

    public string FileStem => Kind switch { RunKind.Game => "game", RunKind.Round => "round", _ => "calibration" };

    public int Trials => Prompts.Count(prompt => prompt.Phase == RunPhase.Cue);

    public static RunPlan Calibration(string task, int trials, bool eyes)
    {
        string[] classes = Tasks.GetValueOrDefault(task)
            ?? throw new InputException($"There is no task '{task}'. Choose among {string.Join(", ", Tasks.Keys)}.");
        Prompt[] first = eyes
            ?
            [
                new(RunPhase.EyesOpen, "eyes open", EyesSeconds, 0),
                new(RunPhase.EyesClosed, "eyes closed", EyesSeconds, LeadInSeconds),
            ]
            : [];
        return new RunPlan(RunKind.Calibration, classes, [.. first, .. Cues(classes, trials, Decision.NoCommand, extraRest: 0)]);
    }

    /// <summary>Eight asks of each of two classes, or fewer of more, and then a break.</summary>
    public static RunPlan Round(ModelFile model)
    {
        int classes = model.ClassNames.Count;
        Prompt[] cues = Cues(model.ClassNames, classes == 3 ? 18 : 16, Decision.NoCommand, extraRest: 0);
        return new(RunKind.Round, model.ClassNames, [.. cues[..^1], cues[^1] with { RestSeconds = BreakSeconds }], model);
    }

    // A command may come up to a second after its cue, and then needs its refractory time.
    public static RunPlan Game(ModelFile model, int trials) => model.ClassNames.Count == 2
        ? new(RunKind.Game, model.ClassNames, Cues(model.ClassNames, trials, model.Model.RestClass, extraRest: 1), model)
        : throw new InputException(
            $"The game has two goals, and this model has {model.ClassNames.Count} classes. Try the game of asks in Play.");

    private static Prompt[] Cues(IReadOnlyList<string> classes, int trials, int restClass, double extraRest)
    {
        int count = classes.Count;
        if (trials < count || trials > MostTrials || trials % count != 0)
        {
            string kind = count == 2 ? "an even number" : $"a multiple of {count}";
            throw new InputException($"A run cannot have {trials} trials. Choose {kind} from {count} to {MostTrials}.");
        }

        var timing = new CuePlan();
        var noise = new SeededNoise("cues", Random.Shared.Next());
        return [.. CuePlan.Order(trials / count, noise, count)
            .Select(side => side == restClass ? 1 - side : side)
            .Select(side => new Prompt(
                RunPhase.Cue, classes[side], timing.TaskSeconds,
                extraRest + noise.Between(timing.RestSeconds.Shortest, timing.RestSeconds.Longest), side))];
    }
}
