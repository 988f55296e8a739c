using EdgeBci.Core;
using EdgeBci.Core.Format2;
using EdgeBci.Core.Tests.Reference;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Studies;
using EdgeBci.Simulator.Faults;
using EdgeBci.Training;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Robustness;

/// <summary>A default model from one session, and another session to try it on.</summary>
internal sealed class Pair
{
    private readonly Recording[] _train;
    private readonly Recording[] _test;
    private readonly TrainingSettings _settings;
    private readonly ModelDesign _design;

    public Pair(string group, Study study, StudyPair pair, string folder)
    {
        Folder = folder;
        (Group, Subject, Name) = (group, pair.Subject, pair.Name);
        _train = [.. pair.Train.Select(path => Recording.Open(path))];
        _test = [.. pair.Test.Select(path => Recording.Open(path))];
        _settings = new TrainingSettings { Classes = study.Classes, Channels = study.Channels, Interval = study.Interval };
        TrainingResult trained = Trainer.Train(_train, _settings);
        (_design, Model) = (trained.Fit.Design, ModelFile.From(trained.Image));
        Runs = new TestSession(Model, _test).Runs;
        Signal = Signal.Of(Runs, Model.Channels, Model.Rate);
        Clean = Play(Signal);
    }

    public string Group { get; }

    /// <summary>Where the studies and their recordings are.</summary>
    public string Folder { get; }

    public string Subject { get; }

    public string Name { get; }

    public ModelFile Model { get; }

    public Signal Signal { get; }

    public IReadOnlyList<ReplayRun> Runs { get; }

    public Splicer Splicer => field ??= new Splicer(Signal, Model.Interval);

    public Replay Clean { get; }

    public Replay Play(Signal signal, params IEnumerable<Fault> faults) =>
        Evaluator.Run(Model.Model, [new ReplayRun(signal.Frames(faults), signal.Cues)]);

    /// <summary>The clean session through the double-precision reference, which has no health checks.</summary>
    public Replay PlayUnguarded()
    {
        // Only the hops in which the filters settle are left out.
        bool[] settled = [.. Clean.Decisions.Select(row => row.State is not (SignalState.Settling or SignalState.Gap))];
        var scores = Format2Reference.Scores(
            _design, Signal.Frames(), settled.Select(sound => new Format2Reference.Health(sound, true, 0)));
        return Clean with
        {
            Decisions = [.. Clean.Decisions.Zip(scores, settled).Select(hop => hop.First with
            {
                State = hop.Third ? SignalState.Ok : SignalState.Settling,
                Score = Q16.Of(hop.Second[1] - hop.Second[0]),
            })],
        };
    }

    /// <summary>The clean session, with a model that was trained without one channel.</summary>
    public Replay PlayWithout(string channel)
    {
        TrainingSettings settings = _settings with { Channels = [.. Model.Channels.Where(name => name != channel)] };
        Training.Calibrations.Calibration calibration = Trainer.Prepare(_train, settings);
        var model =
            ModelFile.From(Quantiser.ToImage(new ModelFitter(calibration, settings).Fit(calibration.Whole).Design, false));
        Signal signal = Signal.Of(new TestSession(model, _test).Runs, model.Channels, model.Rate);
        return Evaluator.Run(model.Model, [new ReplayRun(signal.Frames(), Signal.Cues)]);
    }

    /// <summary>A whole model from the same calibration, on other channels.</summary>
    public ModelFile ModelOf(params string[] channels) =>
        ModelFile.From(Trainer.Train(_train, _settings with { Channels = channels }).Image);

    /// <summary>When the runtime has next trusted its scores for so long that a command may come.</summary>
    public double FirstChanceOfCommand(double after, Fault fault)
    {
        var runtime = Runtime.For(Model.Model);
        int trusted = 0;
        return Signal.Frames(fault).Where(runtime.Push).Select(_ => runtime.Samples / Model.Rate).First(time =>
        {
            trusted = runtime.Decision.State == SignalState.Ok && !runtime.CatchingUp ? trusted + 1 : 0;
            return time > after && trusted > CommandDetector.WaitHops;
        });
    }

    /// <summary>Percent right, of the trials from a time on.</summary>
    public double Accuracy(Replay replay, double from = 0) =>
        100 * TrialScores.Of(replay, Model.Interval).Trials.Where(trial => trial.Cue.Onset >= from)
            .Average(trial => trial.Credit);

    public CommandScores Commands(Replay replay) => CommandScores.Of(replay, Model.Interval);
}
