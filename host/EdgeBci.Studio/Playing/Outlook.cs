using EdgeBci.Reports.Pages;
using EdgeBci.Studio.Cues;
using MathNet.Numerics.Distributions;

namespace EdgeBci.Studio.Playing;

/// <summary>Says when more rounds will not help today. Each round was played before the model learned from it.</summary>
internal static class Outlook
{
    // A round is too short to judge alone, so they are taken in threes.
    private const int Block = 3;
    private const double GoodShare = 0.85, LeastGain = 0.05, Significance = 0.05;

    /// <summary>Null while more may help.</summary>
    public static Message? After(IReadOnlyList<RoundScore> rounds, int classes)
    {
        if (rounds.Count < Block)
        {
            return null;
        }

        RoundScore[] last = [.. rounds.TakeLast(Block)];
        int right = last.Sum(round => round.Right), wrong = last.Sum(round => round.Wrong);
        string figures = $"In the last three rounds, {right} of {last.Sum(round => round.Outcomes.Count)} asks were answered "
            + $"rightly, and {wrong} wrongly.";
        bool beatsLuck = right > 0 && 1 - Binomial.CDF(1.0 / classes, right + wrong, right - 1) < Significance;
        return Share(last) >= GoodShare
                ? new(Tone.Good, "Good control: more rounds will add little", $"{figures} Try spelling.")
            : rounds.Count < 2 * Block || Share(last) > Share([.. rounds.SkipLast(Block).TakeLast(Block)]) + LeastGain ? null
            : beatsLuck
                ? new(Tone.Plain, "You have levelled off: more rounds will not help today", $"{figures} Play again another day.")
            : new(
                Tone.Caution,
                "No control yet: more rounds will not help today",
                $"{figures} Luck could do that. Check the fit, or calibrate with other movements.");
    }

    private static double Share(RoundScore[] rounds) =>
        (double)rounds.Sum(round => round.Right) / Math.Max(1, rounds.Sum(round => round.Outcomes.Count));
}
