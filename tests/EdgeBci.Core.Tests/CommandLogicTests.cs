using EdgeBci.Core.Format1;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;

namespace EdgeBci.Core.Tests;

/// <summary>
/// A script has a letter a hop: L and R for a clear score, l and r for a faint one, . for none and ? for bad signal.
/// </summary>
public sealed class CommandLogicTests
{
    private static readonly CommandDesign Design = new(null, 8, 0.5, 1, 1, 2, 1, [(0.5, 2), (1, 1.6), (4, 1)]);

    [Theory]
    [InlineData("RRRR....", "..1.....")]
    [InlineData("LLLL....", "..0.....")]
    [InlineData("RR..RR..LRLRLR", "..............")]
    [InlineData("rrrrrrrrrrrrrr", "..............")]
    [InlineData("RRRRRRRRRRRRRRRRRRRR", "..1.................")]
    [InlineData("RRRRRRrrrrrrrrRRRRRR", "..1.................")]
    [InlineData("RRRRRR........RRRRRR", "..1.............1...")]
    [InlineData("RRRLLLLLLLLL", "..1.......0.")]
    [InlineData("RR?RRRRRRRRR", ".........1..")]
    [InlineData("RRR?RRRRRRRRRRRR", "..1.............")]
    public void Evidence_must_build_up_fall_back_and_wait(string script, string commands) =>
        Assert.Equal(commands, Run(Design, script, decision => decision.Command));

    [Fact]
    public void A_command_is_held_while_its_evidence_lasts_and_the_signal_is_sound()
    {
        Assert.Equal("..1111...", Run(Design, "RRRRR....", decision => decision.Held));
        Assert.Equal("..11.....", Run(Design, "RRRR?RRRR", decision => decision.Held));
    }

    [Fact]
    public void A_switch_answers_its_one_class() => Assert.Equal(
        "...............1", Run(Design with { OnlyClass = 1 }, "LLLLLLLLLLLLRRRR", decision => decision.Command));

    [Fact]
    public void The_second_read_out_holds_back_a_score_at_rest_and_helps_one_in_a_task()
    {
        Assert.Equal("......", Run(Design, "RRRRRR", decision => decision.Command, task: -1));
        Assert.Equal("..1...", Run(Design, "rrrrrr", decision => decision.Command, task: 1));
    }

    [Fact]
    public void One_wild_window_gives_no_command() =>
        Assert.Equal("....", Run(Design, "!...", decision => decision.Command));

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.1, 2)]
    [InlineData(1, 1.6)]
    [InlineData(2.5, 1.3)]
    [InlineData(60, 1)]
    public void A_budget_finds_its_threshold_in_the_table(double budget, double threshold) =>
        Assert.Equal(threshold, Q16.Value(Format1Image.ToSettings(Design).ThresholdFor(Q16.Of(budget))), 0.0001);

    private static string Run(CommandDesign design, string script, Func<Decision, int> pick, double task = 0)
    {
        var logic = new CommandLogic(Format1Image.ToSettings(design));
        var decision = new Decision(0) { TaskScore = Q16.Of(task) };
        return string.Concat(script.Select(hop =>
        {
            decision.Score = Q16.Of(hop switch { 'L' => -2, 'l' => -1, 'r' => 1, 'R' or '?' => 2, '!' => 1000, _ => 0 });
            logic.Step(decision, trusted: hop != '?');
            return ".01"[pick(decision) + 1];
        }));
    }
}
