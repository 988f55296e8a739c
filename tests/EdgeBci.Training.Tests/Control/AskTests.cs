using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training.Evaluation;
using static EdgeBci.Training.Tests.Control.SimulatedWearer;

namespace EdgeBci.Training.Tests.Control;

public sealed class AskTests
{
    [Fact]
    public void Most_asks_of_another_day_are_answered_and_more_confidence_costs_time()
    {
        Recording day = Record(2, 24, [Imagery.Left, Imagery.Right]);
        AskScores usual = Ask(Trained, 0.9, day), surer = Ask(Trained, 0.99, day);

        Assert.Contains("asks", Trained.Verdict.Ways.Names);
        Assert.InRange(usual.Answered.Value, 0.65, 1);
        Assert.InRange(usual.MedianSeconds.Value, 0.75, 3);
        Assert.True(surer.Answered <= usual.Answered && surer.MedianSeconds > usual.MedianSeconds);

        // Some 180 answers at 0.9 have a standard error of 0.02.
        Assert.InRange(usual.Accuracy.Value, 0.8, 1);
        Assert.InRange(surer.Accuracy.Value, 0.9, 1);
    }

    [Fact]
    public void Models_of_shuffled_labels_abstain()
    {
        TrainingResult[] models = [.. Enumerable.Range(0, 8).Select(seed =>
        {
            string[] codes = [.. Today.Events.Select(cue => cue.Code)];
            new Random(seed).Shuffle(codes);
            return Trainer.Train([Today.Recued(Today.Events.Zip(codes, (cue, code) => cue with { Code = code }))], Quick);
        })];

        // Like the verdict, this is a test against chance, which a model with no control passes now and then.
        Assert.InRange(models.Count(model => Ask(model, 0.9).Answered > 0), 0, 1);
        Assert.All(models, model => Assert.False(model.Verdict.Ways.Asks));
    }

    private static AskScores Ask(TrainingResult trained, double confidence, Recording day = null) =>
        trained.Play(day ?? Tomorrow, new ReplayControls(Ask: new Question(4, confidence).Value)).Asks;
}
