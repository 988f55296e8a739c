using EdgeBci.Reports.Pages;

namespace EdgeBci.Studio.Cues;

/// <summary>How a round's asks ended, in order. One that got no answer is <see cref="Shot.Missed"/>.</summary>
internal sealed record RoundScore(IReadOnlyList<Shot> Outcomes)
{
    public int Right => Outcomes.Count(outcome => outcome == Shot.Hit);

    public int Wrong => Outcomes.Count(outcome => outcome == Shot.Wrong);

    public Message Summary(string saved) => new(
        Tone.Plain,
        $"{Right} of {Outcomes.Count} asks answered rightly",
        $"{Wrong} got a wrong answer, and {Outcomes.Count - Right - Wrong} got none. {saved}");
}
