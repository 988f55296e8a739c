using System.Runtime.CompilerServices;
using EdgeBci.Core.Format2;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Studies;
using EdgeBci.Training;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Core.Tests.Reference;

/// <summary>The integer runtime and its quantised model, against double precision and the model as it was fitted.</summary>
public sealed class AgreementTests(ITestOutputHelper output)
{
    // The mean square error of format 2's task score, for each session.
    private readonly List<double> _taskErrors = [];

    [Theory]
    [InlineData("cyton-days", "csp")]
    [InlineData("cyton-days", "auto")]
    [InlineData("physionet-8", "csp")]
    [InlineData("physionet-8", "auto")]
    public void Scores_of_real_recordings_agree_in_sign(string name, string method) => AssertAgree(name, method, 1, 1);

    // Every sixth pair is enough for CI.
    [Theory]
    [InlineData("cyton-days")]
    [InlineData("physionet-8")]
    public void Scores_of_real_recordings_agree_in_format_2(string name) =>
        AssertAgree(name, "auto", 2, Environment.GetEnvironmentVariable("EDGEBCI_AGREEMENT") == "full" ? 1 : 6);

    [Theory]
    [InlineData(125, "gain@40")]
    [InlineData(250, "rail:C3@30-70")]
    [InlineData(512, "gain:C4@20=0.5")]
    [InlineData(1000, "noise:Cz@10")]
    public void Scores_agree_at_any_rate_and_through_faults(double rate, string fault)
    {
        ModelDesign design = Fit([new CuedSignal(rate: rate, trials: 20).ToRecording()], new TrainingSettings { Format = 1 });
        int[][] day = Signals.Session(120, rate: rate);
        AssertAgree([BothScores(design, Signals.Frames(day, Signals.Spoil(rate, fault)).Select(Copy).ToArray())]);
    }

    [Theory]
    [InlineData(100, "auto", "lost@0=0.01", "gap@50-51")]
    [InlineData(125, "auto", "gain@40")]
    [InlineData(250, "auto", "rail:C3@30-70", "rail:CP4@50-90")]
    [InlineData(250, "rank2-lr", "rail:C3@30-70")]
    [InlineData(512, "csp", "gain:C4@20=0.5", "mains@0=2000")]
    [InlineData(1000, "auto", "noise:Cz@10")]
    public void Scores_of_format_2_agree_at_any_rate_and_through_faults(double rate, string method, params string[] faults)
    {
        ModelDesign design = Fit([Format2.Rig.Calibration(rate, 160)], new TrainingSettings { Method = method });
        int[][] day = Signals.Session(120, rate: rate);
        AssertAgree([BothScores(design, Signals.Frames(day, Signals.Spoil(rate, faults)).Select(Copy).ToArray())]);
    }

    private static Frame Copy(Frame frame)
    {
        var copy = new Frame(frame.Counts.Length) { Railed = frame.Railed, Marks = frame.Marks };
        frame.Counts.CopyTo(copy.Counts, 0);
        return copy;
    }

    private static ModelDesign Fit(Recording[] recordings, TrainingSettings settings)
    {
        Calibration calibration = Trainer.Prepare(recordings, settings);
        return new ModelFitter(calibration, settings).Fit(calibration.Whole).Design;
    }

    private (double Integer, double Double)[] BothScores(ModelDesign design, IEnumerable<Frame> frames)
    {
        var runtime = Runtime.For(Quantiser.ToModel(design));
        if (runtime is Format2Runtime second)
        {
            return BothScores(second, design, frames);
        }

        (int Score, ReferenceRuntime.Verdict Health)[] decisions =
            [.. frames.Where(runtime.Push).Select(_ => (runtime.Decision.Score, ReferenceRuntime.Verdict.Of(runtime.Decision)))];
        return [.. decisions.Zip(ReferenceRuntime.Scores(design, frames, [.. decisions.Select(decision => decision.Health)]))
            .Where(both => both.First.Health.Valid).Select(both => (Q16.Value(both.First.Score), both.Second.Value))];
    }

    private (double Integer, double Double)[] BothScores(
        Format2Runtime runtime, ModelDesign design, IEnumerable<Frame> frames)
    {
        SignalHealth health = HealthOf(runtime);
        (int Score, int Task, Format2Reference.Health Health)[] decisions = [.. frames.Where(runtime.Push).Select(_ => (
            runtime.Decision.Score,
            runtime.Decision.TaskScore,
            new Format2Reference.Health(runtime.Decision.State == SignalState.Ok, health.Wearer.IsSure, health.Lost)))];
        var sound = decisions.Zip(Format2Reference.Scores(design, frames, decisions.Select(decision => decision.Health)))
            .Where(both => both.First.Health.Sound).ToArray();
        _taskErrors.Add(sound.Average(both => Math.Pow(Q16.Value(both.First.Task) - both.Second[2], 2)));
        return [.. sound.Select(both => (Q16.Value(both.First.Score), both.Second[1] - both.Second[0]))];
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_health")]
    private static extern ref SignalHealth HealthOf(Format2Runtime runtime);

    private void AssertAgree(string name, string method, int format, int every)
    {
        Study study = Study.Read(Needs.Data($"{name}.json"));
        var settings = new TrainingSettings
        {
            Format = format,
            Method = method,
            Classes = study.Classes,
            Channels = study.Channels,
            Interval = study.Interval,
        };
        AssertAgree([.. study.Pairs.Where((_, i) => i % every == 0).Select(pair =>
        {
            ModelDesign design = Fit([.. pair.Train.Select(path => Recording.Open(path))], settings);
            var model = ModelFile.From(Quantiser.ToImage(design, withKnownAnswer: false));
            var session = new TestSession(model, [.. pair.Test.Select(path => Recording.Open(path))]);
            return BothScores(design, session.Runs.SelectMany(run => run.Frames));
        })]);
    }

    private void AssertAgree((double Integer, double Double)[][] sessions)
    {
        static double Share(IEnumerable<(double Integer, double Double)> scores) =>
            scores.Average(score => (score.Integer > 0) == (score.Double > 0) ? 1.0 : 0);
        (double Integer, double Double)[] all = [.. sessions.SelectMany(scores => scores)];
        double error = Math.Sqrt(all.Average(score => Math.Pow(score.Integer - score.Double, 2)));
        output.WriteLine($"{Share(all):P2} of {all.Length} signs agree, "
            + $"{sessions.Min(Share):P2} in the worst session; RMS error {error:0.0000}");

        Assert.All(sessions, scores => Assert.InRange(scores.Length, 400, int.MaxValue));
        Assert.InRange(Share(all), 0.995, 1);
        Assert.InRange(error, 0, 0.02);
        if (_taskErrors.Count > 0)
        {
            output.WriteLine("RMS errors of the task: " + string.Join(' ', _taskErrors.Select(own => $"{Math.Sqrt(own):0.000}")));
            Assert.InRange(Math.Sqrt(_taskErrors.Average()), 0, 0.02);
        }
    }
}
