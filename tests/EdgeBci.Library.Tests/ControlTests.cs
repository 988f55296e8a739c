using System.Text.Json.Nodes;
using EdgeBci.Recordings;

namespace EdgeBci.Library.Tests;

public class ControlTests(ThreeClasses files) : IClassFixture<ThreeClasses>
{
    [Fact]
    public void Asks_on_a_runner_are_those_that_evaluation_and_the_command_line_score()
    {
        JsonNode tool = ToolFiles.Edgebci(
            "evaluate", files.ModelPath, files.Day2Path, "--ask", "3.5", "--confidence", "0.8", "--false-per-minute", "4");
        Evaluation scored =
            files.Model.Evaluate([files.Day2], new() { AskWithin = 3.5, Confidence = 0.8, FalseCommandsPerMinute = 4 });
        (var runner, var cues) = (new ModelRunner(files.Model), new Queue<Marker>(files.Day2.Markers));
        List<Answer> ends = [];
        foreach ((int sample, Frame frame) in files.Day2.FramesFor(files.Model).Index())
        {
            if (cues.Count > 0 && Math.Round(cues.Peek().Onset * files.Model.Rate) == sample)
            {
                cues.Dequeue();
                runner.Ask(3.5, 0.8);
            }

            ends.AddRange(runner.Push(frame)?.Answer is { } end ? [end] : []);
        }

        var answers = ends.Zip(files.Day2.Markers).Where(pair => pair.First.Class is not null).ToArray();
        Assert.Equal((files.Day2.Markers.Count, files.Day2.Markers.Count), (ends.Count, scored.Asks));
        Assert.All(ends, end => Assert.True(end.Seconds <= 3.5 && (end.Class is null || end.Confidence >= 0.7999)));
        Assert.Equal(scored.Answered, (double)answers.Length / ends.Count);
        Assert.Equal(scored.AnswerAccuracy, answers.Average(pair => pair.First.Class == pair.Second.Code ? 1.0 : 0));
        Assert.True(scored is { Answered: > 0.7, AnswerAccuracy: > 0.8 });
        Assert.Equal(
            ((double)tool["answerAccuracy"], (double)tool["medianAnswerSeconds"], (double)tool["falseCommandsPerRestMinute"]),
            (scored.AnswerAccuracy.Value, scored.MedianAnswerSeconds.Value, scored.FalseCommandsPerRestMinute.Value));
    }

    [Fact]
    public void Each_class_is_likeliest_in_its_own_cues()
    {
        Decision[] decisions = Run(new ModelRunner(files.Model));
        double Mean(string cued, int label) => files.Day2.Markers.Where(cue => cue.Code == cued)
            .Average(cue => decisions.First(decision => decision.Time > cue.Onset + 3).ProbabilityOf(label));

        Assert.Equal(["left", "right", "feet"], files.Model.Classes);
        Assert.Equal([0, 1, 2], files.Model.Classes.Select(name => Enumerable.Range(0, 3).MaxBy(label => Mean(name, label))));
        Assert.All(decisions, decision => Assert.Equal(1, Enumerable.Range(0, 3).Sum(decision.ProbabilityOf), 1e-3));
        Assert.Throws<ArgumentOutOfRangeException>(() => decisions[0].ProbabilityOf(3));
    }

    [Fact]
    public void An_ask_with_nobody_there_ends_without_an_answer_and_a_cancelled_one_never_ends()
    {
        (var runner, var frame, var random) = (new ModelRunner(files.Model), new Frame(8), new Random(1));
        Decision[] Noise() => [.. Enumerable.Range(0, 5 * (int)files.Model.Rate).Select(_ =>
        {
            frame.Fill([.. Enumerable.Range(0, 8).Select(_ => 10 * random.NextDouble())]);
            return runner.Push(frame);
        }).OfType<Decision>()];

        runner.Ask();
        Decision end = Assert.Single(Noise(), decision => decision.Answer is not null);
        runner.Ask(8);
        Noise();
        runner.CancelAsk();

        Assert.Equal((null, SignalState.NoWearer), (end.Answer.Value.Class, end.State));
        Assert.All(Noise(), decision => Assert.Null(decision.Answer));
    }

    [Fact]
    public void A_frozen_runner_scores_as_one_that_never_adapts()
    {
        double[] Scores(ModelRunner runner) => [.. Run(runner).Select(decision => decision.Score)];
        double[] frozen = Scores(new ModelRunner(files.Model) { Frozen = true });

        Assert.Equal(Scores(new ModelRunner(files.Model, Adaptation.Off)), frozen);
        Assert.NotEqual(Scores(new ModelRunner(files.Model)), frozen);
    }

    [Fact]
    public void A_switch_on_joined_codes_keeps_its_refractory_time()
    {
        (string, string)[] classes = [("rest", ""), ("go", "left"), ("go", "right")];
        Model model = Trainer.Train(
            [files.Day1], new() { Classes = classes, Refractory = 20, Dwell = 0.25, FalseCommandsPerMinute = 4 }).Model;

        Decision[] commands = [.. Run(new ModelRunner(model)).Where(decision => decision.Command is not null)];

        Assert.Equal(["go"], commands.Select(decision => decision.Command).Distinct());
        Assert.True(commands.Zip(commands.Skip(1), (a, b) => b.Time - a.Time).Min() > 19.7);
    }

    [Fact]
    public void What_a_model_cannot_do_is_refused_by_the_name_of_a_property()
    {
        static void Refused(string cause, Action call) => Assert.Contains(cause, Assert.Throws<InputException>(call).Message);
        Model old = Trainer.Train([files.Day1], new() { FormatVersion = 1 }).Model;

        Assert.Equal((1, 2), (old.FormatVersion, files.Model.FormatVersion));
        Refused("TrainingOptions.FormatVersion = 2", () => new ModelRunner(old).Ask());
        Refused("TrainingOptions.FormatVersion = 2", () => old.Evaluate([files.Day2], new() { AskWithin = 4 }));
        Refused("TrainingOptions.FormatVersion = 2", () => Trainer.Train([files.Day1], new() { FormatVersion = 1, Dwell = 1 }));
        Refused("FormatVersion cannot be 3", () => Trainer.Train([files.Day1], new() { FormatVersion = 3 }));
        Refused("1 to 60 seconds", () => new ModelRunner(files.Model).Ask(double.NaN));
        Refused("confidence", () => new ModelRunner(files.Model).Ask(4, 90));
        Refused("AskWithin", () => files.Model.Evaluate([files.Day2], new() { Confidence = 0.9 }));
    }

    private Decision[] Run(ModelRunner runner) => [.. files.Day2.FramesFor(files.Model).Select(runner.Push).OfType<Decision>()];
}
