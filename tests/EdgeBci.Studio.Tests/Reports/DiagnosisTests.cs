using EdgeBci.Recordings;
using EdgeBci.Reports.Analysis;
using EdgeBci.Reports.Diagnosis;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Studio.Tests.Reports;

public class DiagnosisTests
{
    private static readonly WearerOptions Tomorrow = new() { Day = 2 };

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void An_ordinary_day_has_no_likely_cause(int day) =>
        Assert.All(Rank(Days.Record(new() { Day = day })), cause => Assert.True(cause.Weight < Cause.Likely, cause.Text));

    [Fact]
    public void A_noisy_electrode_is_named() =>
        Blames(CauseKind.Contact, "C4 was unusable", Days.Record(Tomorrow, faults: Fault.Parse("noise:C4@100")));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Swapped_leads_are_named_with_or_without_cues(bool cued) => Blames(
        CauseKind.Swap, "C3 and C4 change places",
        Days.Record(Tomorrow, cue => cued ? cue : null, ["FC3", "FC4", "C4", "Cz", "C3", "CP3", "CPz", "CP4"]));

    [Fact]
    public void A_headset_that_nobody_wears_is_not_poor_contact() =>
        Blames(CauseKind.NoWearer, "shared no signal", Days.Record(Tomorrow, faults: Fault.Parse("no-wearer@150")));

    [Fact]
    public void Swapped_labels_are_found() =>
        Blames(
            CauseKind.Swap,
            "labels exchanged",
            Days.Record(Tomorrow, cue => cue with { Code = cue.Code == "left" ? "right" : "left" }));

    [Theory]
    [InlineData(-3, "s early")]
    [InlineData(-2, "s early")]
    [InlineData(2, "s late")]
    [InlineData(3, "s late")]
    public void Mistimed_markers_are_found_to_half_a_second(double seconds, string words) => Assert.Equal(
        seconds,
        Blames(CauseKind.Timing, words, Days.Record(Tomorrow, cue => cue with { Onset = cue.Onset + seconds }))[0]
            .LateSeconds.Value,
        tolerance: 0.5);

    [Fact]
    public void A_cap_that_sits_far_off_is_drift() => Blames(
        CauseKind.Drift,
        "trained on this session",
        Days.Record(
            Tomorrow with { Skill = 2, Channels = ["FCz", "FT8", "Cz", "C4", "T8", "CPz", "CP4", "TP8"] },
            names: [.. WearerOptions.DefaultChannels]));

    [Fact]
    public void A_wearer_who_does_not_respond_has_no_rhythm() =>
        Blames(CauseKind.NoRhythm, "reaches only", Days.Record(Tomorrow with { Skill = 0 }));

    private static IReadOnlyList<Cause> Rank(Recording recording) => Causes.Rank(new SessionReview(Days.Model, [recording]));

    private static IReadOnlyList<Cause> Blames(CauseKind kind, string words, Recording recording)
    {
        IReadOnlyList<Cause> causes = Rank(recording);
        string all = string.Join('\n', causes.Select(cause => $"{cause.Weight:0.00} {cause.Text}"));
        Assert.True(
            causes[0].Kind == kind && causes[0].Weight >= Cause.Likely
                && causes[0].Text.Contains(words, StringComparison.Ordinal),
            all);
        return causes;
    }
}
