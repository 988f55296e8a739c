using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Updating;

namespace EdgeBci.Training.Tests.Updating;

/// <summary>The marks are spelled out, since release 1's recordings hold them.</summary>
public sealed class RedoneTrialTests
{
    private static readonly int[] Marked = [3, 4, 11, 16];
    private static readonly CuedSignal Day = new(trials: 24, rate: 125, channels: ["C3", "Cz", "C4", "CPz"]);
    private static readonly Lazy<TrainedFiles> Trained = new(() => Trainer.Train([With("BAD_redo", "left")], new()).Files);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Neither_the_verdict_nor_the_model_depends_on_a_redone_cue(int format)
    {
        TrainingResult Train(Recording day) => Trainer.Train([day], new TrainingSettings { Format = format });
        (TrainingResult redone, TrainingResult interrupted) = (Train(With("BAD_redo", "right")), Train(With("BAD_interrupted")));

        Assert.Equal((20, 0), (redone.Verdict.Trials, redone.Fit.Rejected.Count));
        Assert.Equal(interrupted.Image, redone.Image);
    }

    [Fact]
    public void Its_time_is_neither_task_nor_rest()
    {
        SessionResult Score(Recording day) => new TestSession(ModelFile.From(Trained.Value.Image), [day])
            .Evaluate(controls: new ReplayControls(FalsePerMinute: 4));
        (SessionResult redone, SessionResult unmarked) = (Score(With("BAD_redo", "left")), Score(With("note")));
        int inside = unmarked.Replay.Decisions.Count(row =>
            row.Command >= 0 && Marked.Any(trial => row.Time - CuedSignal.Onset(trial) is > 0 and <= 5));

        Assert.NotEqual(0, inside);
        Assert.Equal((20, 20), (redone.Trials.Trials.Count, redone.Commands.Tasks));
        Assert.Equal(unmarked.Commands.False - inside, redone.Commands.False);
        Assert.Equal(unmarked.Commands.Rest.Minutes - (4 * 5 / 60.0), redone.Commands.Rest.Minutes, 6);
    }

    [Fact]
    public void It_is_not_counted_and_an_artefact_still_is()
    {
        static int Counted(Recording day) => EventTally.Count([day]).Where(e => e.Key is "left" or "right").Sum(e => e.Value);
        Recording artefacts = With("BAD_blink", "left");

        Assert.Equal((20, 24), (Counted(With("BAD_redo", "left")), Counted(artefacts)));
        Assert.Equal(4, artefacts.Cues(ClassMap.Parse("left,right")).Count(cue => cue.Rejected));
    }

    [Fact]
    public void A_switch_does_not_take_it_for_a_pause()
    {
        Cue[] cues = With("BAD_redo", "right").Cues(ClassMap.Parse("rest=,grip=left+right"));

        Assert.Equal(20, cues.Count(cue => cue.Label == 0));
        Assert.DoesNotContain(cues, cue => cue.Rejected);
    }

    [Fact]
    public void An_update_neither_learns_nor_scores_it()
    {
        using var folder = new TempFolder();
        Trainer.Train([new CuedSignal(2, 24, Day.Rate, Day.Channels).ToRecording()], new()).Files.Save(folder["me.ebm"]);
        UpdateResult result = Updater.Update(folder["me.ebm"], [With("BAD_redo", "left")]);

        Assert.Equal((20, 20, 0), (result.Days[0].Trials.Sum(), result.Before.Trials.Count, result.Days[0].Rejected.Count));
    }

    /// <param name="code">What the marked trials' cues become. Without one, they have no cue.</param>
    private static Recording With(string mark, string code = null) => Day.ToRecording(events: Day.Events.SelectMany((cue, i) =>
        Marked.Contains(i) ? new RecordingEvent[] { cue with { Code = mark }, cue with { Code = code } } : [cue])
        .Where(e => e.Code is not null));
}
