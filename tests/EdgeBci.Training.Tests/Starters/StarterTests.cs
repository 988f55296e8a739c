using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Starters;

namespace EdgeBci.Training.Tests.Starters;

public sealed class StarterTests
{
    private static readonly string[] Cyton = ["C3", "C4", "Cz", "FC1", "FC2", "FC5", "FC6", "CP1", "CP2", "CP5", "CP6"];
    private static readonly Lazy<ModelFile> OnCyton = new(() => Starter.Make(Cyton, 125).Model);

    [Theory]
    [InlineData("C3 C4", 125)]
    [InlineData("FC5 FC6 F3 F4 O1 O2", 128)]
    [InlineData("C3 Cz C4", 2000)]
    [InlineData("C3 CP3 FC3 C1 C4", 500)]
    [InlineData("Fp1 Fp2 C3 C4 T5 T6 O1 O2 EOG", 250)]
    public void Any_montage_over_both_hand_areas_gets_a_model_that_a_device_accepts(string channels, double rate)
    {
        ModelFile model = Starter.Make(channels.Split(' '), rate).Model;

        Assert.Equal(channels.Split(' '), model.Channels);
        Assert.True(KnownAnswerCheck.Run(model.Model).Passed);
        Assert.Equal(0, model.Design.Score.Weights.Sum(), 1e-3);
    }

    [Theory]
    [InlineData("C3 Cz P4", 250, "right motor area")]
    [InlineData("F3 F4 P3 P4 Cz", 250, "left motor area")]
    [InlineData("EXG1 EXG2", 250, "position of EXG1, EXG2 is not known")]
    [InlineData("C3 C4 c3", 250, "Two channels are named C3")]
    [InlineData("C3 C4", 40, "cannot run at 40 Hz")]
    [InlineData("C3 C4", double.NaN, "cannot run at")]
    public void What_cannot_work_is_refused_with_the_reason(string channels, double rate, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Starter.Make(channels.Split(' '), rate)).Message);

    [Theory]
    [InlineData(0.1, false)]
    [InlineData(1, false)]
    [InlineData(10, false)]
    [InlineData(1, true)]
    public void It_starts_cold_whatever_the_level_and_the_reference(double gain, bool averageReference)
    {
        int[][] Change(int[][] counts)
        {
            double[][] centred = [.. counts.Select(own => own.Select(count => (double)count - own[0]).ToArray())];
            double[] mean = [.. centred[0].Select((_, i) => averageReference ? centred.Average(own => own[i]) : 0)];
            return [.. centred.Select(own => own.Select((count, i) => (int)Math.Round(gain * (count - mean[i]))).ToArray())];
        }

        Recording run = RealRuns.Copy(Recording.Open(Needs.Data("cyton-days/day2-run1.bdf")), Cyton, change: Change);
        SessionResult result = new TestSession(OnCyton.Value, [run]).Evaluate();
        DecisionRow[] usable = [.. result.Replay.Decisions.Where(row => row.Valid && !row.CatchingUp)];

        Assert.InRange(usable[0].Time, 4, 12);
        Assert.InRange(usable.Length / (double)result.Replay.Decisions.Count, 0.9, 1);
        Assert.InRange(result.Trials.Trials.Average(trial => trial.Credit), 0.65, 1);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(10)]
    public void With_nobody_wearing_it_there_is_no_command_and_no_answer(double gain)
    {
        Recording air = new CuedSignal(trials: 20, rate: 125, channels: Cyton).Change((_, value) => gain * value).ToRecording();
        SessionResult result = new TestSession(OnCyton.Value, [air]).Evaluate(controls: new(Ask: new Question(4).Value));

        Assert.All(result.Replay.Decisions.Skip(20), row => Assert.Equal(SignalState.NoWearer, row.State));
        Assert.All(result.Replay.Decisions, row => Assert.Equal(Decision.NoCommand, row.Command));
        Assert.Equal(0, result.Asks.Answered);
    }

    [Fact]
    public void Of_64_channels_it_keeps_those_over_the_motor_strip()
    {
        Recording[] runs = RealRuns.Open([Needs.Data("physionet/S007/S007R04.edf"), Needs.Data("physionet/S007/S007R08.edf")]);
        ModelFile model = Starter.Make(runs[0].Names(runs[0].Select(null)), 160, new() { Without = ["S007"] }).Model;
        SessionResult result = new TestSession(model, runs, RealRuns.Study("physionet-8").Classes).Evaluate();

        Assert.Equal(RealRuns.Study("physionet-21").Channels, model.Channels);
        Assert.InRange(result.Trials.Trials.Average(trial => trial.Credit), 0.7, 1);
    }

    [Fact]
    public void Its_asks_are_mostly_answered_and_as_right_as_they_say()
    {
        var asks = new AskScores([.. RealRuns.TestSessions(RealRuns.Study("cyton-days")).SelectMany(pair =>
            new TestSession(OnCyton.Value, RealRuns.Open(pair.Test))
                .Evaluate(controls: new(Ask: new Question(5).Value)).Asks.Asks)]);

        TestContext.Current.TestOutputHelper.WriteLine($"{asks.Answered:P1} answered, {asks.Accuracy:P1} right");
        Assert.InRange(asks.Answered.Value, 0.6, 1);
        Assert.InRange(asks.Accuracy.Value, Starter.Confidence, 1);
    }

    [Fact]
    public void People_at_rest_get_about_the_budget_of_false_commands()
    {
        ModelFile model = Starter.Make(["F3", "F4", "C3", "Cz", "C4", "P3", "Pz", "P4"], 250).Model;
        double[] rates = [.. RealRuns.Open(Directory.GetFiles(Needs.Data("rest"), "*-rest.edf"))
            .Select(run => new TestSession(model, [run]).Evaluate().Replay)
            .Select(replay => replay.Decisions.Count(row => row.Command != Decision.NoCommand) * 60 / replay.Seconds)];

        TestContext.Current.TestOutputHelper.WriteLine($"{rates.Average():0.00} a minute, at most {rates.Max():0.0}");
        Assert.InRange(rates.Average(), 0.3, 1.3);
    }

    [Fact]
    public void A_test_on_someone_who_is_in_the_prior_is_called_unfair()
    {
        Recording[] run = [Recording.Open(Needs.Data("physionet/S003/S003R04.edf"))];
        ClassMap codes = RealRuns.Study("physionet-8").Classes;
        bool Warns(string without) =>
            new TestSession(Starter.Make(["C3", "C4"], 160, new() { Without = [without] }).Model, run, codes)
                .Warnings.Any(warning => warning.ToString().Contains("no fair test", StringComparison.Ordinal));

        Assert.True(Warns("S001"));
        Assert.False(Warns("s003"));
    }
}
