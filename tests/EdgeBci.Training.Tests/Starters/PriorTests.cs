using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Studies;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Priors;
using EdgeBci.Training.Sessions;
using EdgeBci.Training.Starters;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Tests.Starters;

public sealed class PriorTests
{
    [Fact]
    public void The_prior_that_ships_is_what_its_recordings_give()
    {
        Study study = RealRuns.Study("physionet-21");
        Population learned = PriorLearner.Learn(study with { Pairs = [.. study.Pairs.Where(pair => pair.Subject == "S003")] });
        PriorTerm fresh = PriorFile.Parse(System.Text.Encoding.UTF8.GetString(PriorFile.ToBytes(learned, ""))).Terms.Single();
        PriorTerm shipped = Population.For([]).Terms.Single(term => term.Subject == "S003");

        Assert.Equal(shipped.Fingerprints, fresh.Fingerprints);
        Assert.InRange((shipped.Contrast - fresh.Contrast).FrobeniusNorm() / fresh.Contrast.FrobeniusNorm(), 0, 0.02);
    }

    [Fact]
    public void Every_run_leaves_its_own_subject_out_and_no_other()
    {
        foreach (StudyPair pair in RealRuns.Study("physionet-8").Pairs)
        {
            Assert.All(RealRuns.Open(pair.Test), run => Assert.Equal([pair.Subject], Population.For([run]).LeftOut));
        }

        Assert.Empty(Population.For([new CuedSignal(trials: 2).ToRecording()]).LeftOut);
    }

    [Fact]
    public void Training_on_a_renamed_and_shortened_copy_still_leaves_its_subject_out()
    {
        Recording copy = RealRuns.Copy(Recording.Open(Needs.Data("physionet/S007/S007R04.edf")), ["C4", "C3"], 100);
        Session session = Trainer.Prepare([copy], new() { Classes = RealRuns.Study("physionet-8").Classes }).Session;

        Assert.DoesNotContain("S007", session.Prior.Terms.Select(term => term.Subject));
        Assert.Equal(12, session.Prior.Terms.Count);
    }

    [Theory]
    [InlineData("C3", "C4")]
    [InlineData("CCP3h", "CCP4h")]
    public void The_right_hand_quietens_the_left_side_on_electrodes_that_it_has_seen_or_not(string left, string right)
    {
        Matrix<double> contrast = Population.For([]).ContrastOn([left, right, "ECG"]);

        Assert.InRange(contrast[0, 0], -1, -0.05);
        Assert.Equal(-contrast[0, 0], contrast[1, 1], 1e-3);
        Assert.Equal(0, contrast.Row(2).L2Norm(), 1e-9);
    }

    [Theory]
    [InlineData("left", "right", 2, true)]
    [InlineData("right", "left", 2, true)]
    [InlineData("hands", "feet", 2, false)]
    [InlineData("left", "right", 1, false)]
    public void It_guides_only_left_against_right_in_format_2(string first, string second, int format, bool guides)
    {
        Recording noise = new CuedSignal(trials: 10, rate: 125, during: 1) { Codes = [first, second] }.ToRecording();
        var settings = new TrainingSettings { Format = format, Classes = new ClassMap([first, second], [first, second]) };
        ModelDesign led = Fit(noise, settings with { HyperParameters = new Dictionary<string, string> { ["prior"] = "10000" } });
        ModelDesign free = Fit(noise, settings with { HyperParameters = new Dictionary<string, string> { ["prior"] = "0" } });

        Assert.Equal(guides, !Quantiser.ToImage(led).SequenceEqual(Quantiser.ToImage(free)));
        if (guides)
        {
            Recording test = new CuedSignal(2, trials: 20, rate: 125).ToRecording();
            Assert.InRange(Accuracy(led, [test]), 0.8, 1);
        }
    }

    [Fact]
    public void Ten_trials_are_enough_with_the_prior()
    {
        Study study = RealRuns.Study("physionet-8");
        var settings = new TrainingSettings { Classes = study.Classes, Channels = study.Channels, Interval = study.Interval };
        double[][] scores = Jobs.Map(study.Pairs, pair =>
        {
            var run = Recording.Open(pair.Train[0]);
            Recording ten = RealRuns.Copy(run, study.Channels, run.Cues(study.Classes)[10].Onset - 0.1);
            Recording[] test = RealRuns.Open(pair.Test);
            TrainingSettings alone = settings with { HyperParameters = new Dictionary<string, string> { ["prior"] = "0" } };
            return (double[])[Accuracy(Fit(ten, settings), test), Accuracy(Fit(ten, alone), test)];
        });
        (double with, double without) = (scores.Average(pair => pair[0]), scores.Average(pair => pair[1]));

        TestContext.Current.TestOutputHelper.WriteLine($"{with:P1} with the prior, {without:P1} without");
        Assert.InRange(with, Math.Max(0.67, without + 0.01), 1);
    }

    private static ModelDesign Fit(Recording recording, TrainingSettings settings)
    {
        Calibration calibration = Trainer.Prepare([recording], settings);
        return new ModelFitter(calibration, settings).Fit(calibration.Whole).Design;
    }

    private static double Accuracy(ModelDesign design, Recording[] test) =>
        new TestSession(ModelFile.From(Quantiser.ToImage(design, withKnownAnswer: false)), test)
            .Evaluate().Trials.Trials.Average(trial => trial.Credit);
}
