using EdgeBci.Core;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Reports.Pages;
using EdgeBci.Training.Evaluation;
using MathNet.Numerics.Distributions;

namespace EdgeBci.Studio.Cues;

internal enum Shot
{
    Hit,
    Wrong,
    Missed,
}

/// <summary>A game's score, by the rules of <c>evaluate</c>: the first command in a target's task period decides it.</summary>
/// <param name="Luck">The chance of so many hits if the same commands had come at random times.</param>
internal sealed record GameScore(IReadOnlyList<Shot> Outcomes, int FalseCommands, double Luck)
{
    private const double Significance = 0.05;

    /// <param name="now">The time of the latest decision. All times are seconds from the game's start.</param>
    public static GameScore Of(
        Model model, IReadOnlyList<TimedCue> cues, IReadOnlyList<(double Time, int Class)> commands, double now)
    {
        List<Shot> outcomes = [];
        double chance = 0;
        foreach (TimedCue cue in cues)
        {
            (double start, double end) = CommandScores.TaskPeriod(cue, default);
            int first = CommandScores.Answers(commands, cue, default).Select(i => commands[i].Class).FirstOrDefault(-1);
            if (first < 0 && now <= end)
            {
                break;
            }

            outcomes.Add(first < 0 ? Shot.Missed : first == cue.Label ? Shot.Hit : Shot.Wrong);
            double own = commands.Count(command => command.Class == cue.Label);
            chance += own == 0 ? 0 : own / commands.Count * Math.Min(1, commands.Count * (end - start) / now);
        }

        int hits = outcomes.Count(outcome => outcome == Shot.Hit);
        var replay = new Replay(model, [], cues, [now], 0);
        return new GameScore(
            outcomes,
            CommandScores.Of(commands, replay, default, model.RestClass).False,
            hits == 0 ? 1 : Math.Round(1 - Binomial.CDF(chance / outcomes.Count, outcomes.Count, hits - 1), 6));
    }

    public Message Summary(string saved)
    {
        int Count(Shot kind) => Outcomes.Count(outcome => outcome == kind);
        string details = $"{Count(Shot.Wrong)} went the wrong way, {Count(Shot.Missed)} got no command, and there "
            + $"{(FalseCommands == 1 ? "was" : "were")} {Numbers.Count(FalseCommands, "false command")}. {saved}";
        string headline = $"{Count(Shot.Hit)} of {Outcomes.Count} targets hit";
        return Luck < Significance
            ? new Message(Tone.Good, $"{headline}: better than luck", details)
            : new Message(Tone.Caution, $"{headline}: luck could do that", $"{details} Step 7 can look for the reason.");
    }
}
