using EdgeBci.Recordings;
using EdgeBci.Simulator;
using EdgeBci.Training;
using EdgeBci.Training.Deployment;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Robustness;

/// <summary>A default model from one session, and another session to try it on.</summary>
internal sealed class Pair
{
    private readonly Recording[] _train;
    private readonly Recording[] _test;
    private readonly TrainingSettings _settings;

    public Pair(string group, Study study, StudyPair pair)
    {
        (Group, Subject, Name) = (group, pair.Subject, pair.Name);
        _train = [.. pair.Train.Select(path => Recording.Open(path))];
        _test = [.. pair.Test.Select(path => Recording.Open(path))];
        _settings = new TrainingSettings { Classes = study.Classes, Channels = study.Channels, Interval = study.Interval };
        Model = ModelFile.From(Trainer.Train(_train, _settings).Image);
        Signal = Signal.Of(new TestSession(Model, _test).Runs, Model.Channels, Model.Rate);
        Clean = Play(Signal);
        Splicer = new Splicer(Signal, Model.Interval);
    }

    public string Group { get; }

    public string Subject { get; }

    public string Name { get; }

    public ModelFile Model { get; }

    public Signal Signal { get; }

    public Splicer Splicer { get; }

    public Replay Clean { get; }

    public Replay Play(Signal signal, params IEnumerable<Fault> faults) =>
        Evaluator.Run(Model.Model, [new ReplayRun(signal.Frames(faults), signal.Cues)]);

    /// <summary>The clean session, with a model that was trained without one channel.</summary>
    public Replay PlayWithout(string channel)
    {
        TrainingSettings settings = _settings with { Channels = [.. Model.Channels.Where(name => name != channel)] };
        Training.Calibrations.Calibration calibration = Trainer.Prepare(_train, settings);
        var model = ModelFile.From(Quantiser.ToImage(new ModelFitter(calibration, settings).Fit(calibration.Whole).Design, false));
        return Evaluator.Run(model.Model, [new ReplayRun(Signal.Of(new TestSession(model, _test).Runs, model.Channels, model.Rate).Frames(), Signal.Cues)]);
    }

    /// <summary>Percent right, of the trials from a time on.</summary>
    public double Accuracy(Replay replay, double from = 0) =>
        100 * TrialScores.Of(replay, Model.Interval).Trials.Where(trial => trial.Cue.Onset >= from).Average(trial => trial.Credit);

    public CommandScores Commands(Replay replay) => CommandScores.Of(replay, Model.Interval);
}
