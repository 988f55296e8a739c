using System.Diagnostics;
using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Writing;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Studio.Cues;

namespace EdgeBci.Studio.Tests;

public class CuedRunTests
{
    private static readonly ClassMap LeftRight = ClassMap.Parse("left,right");

    [Theory]
    [InlineData(0.01)]
    [InlineData(-0.01)]
    public void Cues_stay_within_20_ms_for_ten_minutes_of_drift_and_bursts(double clockError)
    {
        using var sitting = new Sitting(RunPlan.Calibration("left-right", 82, eyes: false), clockError);
        sitting.RunUntil(view => view.Phase == RunPhase.Finished);

        Cue[] cues = sitting.Recording().Cues(LeftRight);
        double worst = cues.Zip(sitting.TrueOnsets, (cue, truth) => Math.Abs(cue.Onset - truth)).Max();
        TestContext.Current.SendDiagnosticMessage($"The worst cue is {1000 * worst:0.0} ms off.");
        Assert.Equal(82, cues.Length);
        Assert.InRange(cues[^1].Onset, 600, 700);
        Assert.InRange(worst, 0, 0.020);
        Assert.Equal([41, 41], sitting.Run.View().Usable);
    }

    [Fact]
    public void A_paused_or_redone_trial_comes_again_and_is_not_learned_from()
    {
        using var sitting = new Sitting(RunPlan.Calibration("left-right", 6, eyes: false));
        sitting.RunUntil(view => view is { Done: 1, Phase: RunPhase.Cue, Prompt: null });
        sitting.Run.Pause();
        sitting.RunFor(30);
        Assert.Equal((RunPhase.Paused, 1), (sitting.Run.View().Phase, sitting.Run.View().Done));

        sitting.Run.Resume();
        sitting.RunUntil(view => view.Done == 3);
        sitting.Run.Redo();
        sitting.Run.Redo();
        Assert.Equal(2, sitting.Run.View().Done);
        sitting.RunUntil(view => view.Phase == RunPhase.Finished);

        Cue[] cues = sitting.Recording().Cues(LeftRight);
        Assert.Equal([false, false, false, false, false, false], cues.Select(cue => cue.Rejected));
        Assert.Equal(3, cues.Count(cue => cue is { Rejected: false, Label: 0 }));
    }

    [Theory]
    [InlineData("rail:C4@14-15", "C4 lost contact")]
    [InlineData("spike:Cz@15", "most on Cz")]
    [InlineData("gap@14.5-15", "samples were lost")]
    public void A_spoiled_trial_is_named_and_not_counted(string fault, string reason)
    {
        using var sitting = new Sitting(RunPlan.Calibration("left-right", 4, eyes: false), fault: fault);
        sitting.RunUntil(view => view.Note is not null || view.Phase == RunPhase.Finished);
        Assert.Contains(reason, sitting.Run.View().Note, StringComparison.Ordinal);

        sitting.RunUntil(view => view.Phase == RunPhase.Finished);
        Assert.Equal(3, sitting.Run.View().Usable.Sum());
    }

    [Fact]
    public void Redo_in_a_pause_takes_the_last_trial_back_and_says_so()
    {
        using var sitting = new Sitting(RunPlan.Calibration("left-right", 4, eyes: false));
        sitting.RunUntil(view => view is { Done: 2, Phase: RunPhase.Cue, Prompt: null });
        sitting.Run.Pause();

        sitting.Run.Redo();
        RunView view = sitting.Run.View();
        Assert.Equal((RunPhase.Paused, 1, "Trial 2 is taken back, and will come again."), (view.Phase, view.Done, view.Note));

        sitting.Run.Redo();
        Assert.Equal((1, "There is no trial to take back."), (sitting.Run.View().Done, sitting.Run.View().Note));
    }

    [Fact]
    public void Trials_after_an_electrode_is_reseated_are_not_called_spoiled()
    {
        using var sitting = new Sitting(RunPlan.Calibration("left-right", 4, eyes: false), fault: "rail:C4@0-60");
        sitting.Run.Pause();
        sitting.RunFor(62);
        sitting.Run.Resume();
        sitting.RunUntil(view => view.Phase == RunPhase.Finished);

        Assert.Equal([2, 2], sitting.Run.View().Usable);
    }

    [Theory]
    [InlineData("three", "feet left right")]
    [InlineData("four", "feet hands left right")]
    [InlineData("switch-feet", "feet rest")]
    public void Every_task_cues_each_of_its_classes_equally(string task, string codes)
    {
        string[] classes = codes.Split(' ');
        Assert.Equal(
            classes.Select(code => (code, 12 / classes.Length)),
            RunPlan.Calibration(task, 12, eyes: false).Prompts.CountBy(cue => cue.Code).Select(c => (c.Key, c.Value)).Order());
    }

    [Fact]
    public void The_eyes_get_a_file_of_their_own()
    {
        using var sitting = new Sitting(RunPlan.Calibration("hands-feet", 2, eyes: true));
        sitting.RunUntil(view => view.Phase == RunPhase.Finished);

        Assert.Equal(
            [("eyes open", 30.0), ("eyes closed", 30.0)],
            sitting.Recording(sitting.Run.EyesSavedAs).Events.Select(e => (e.Code, e.Duration)));
        Assert.Equal(["feet", "hands"], sitting.Recording().Events.Select(e => e.Code).Order());
    }

    [Fact]
    public void A_game_is_scored_by_the_first_command_of_each_target()
    {
        Model model = ModelFile.From(SampleModel.Image()).Model;
        GameScore score = GameScore.Of(
            model, [new(10, 4, 0), new(20, 4, 1), new(30, 4, 1), new(40, 4, 0)],
            [(12, 0), (14.5, 0), (17, 1), (21, 0), (24, 1)], now: 42);

        Assert.Equal([Shot.Hit, Shot.Wrong, Shot.Missed], score.Outcomes);
        Assert.Equal(2, score.FalseCommands);
        Assert.InRange(score.Luck, 0.05, 1);
    }

    /// <summary>A run in simulated time, on an amplifier whose samples arrive twice a second, 1 to 30 ms late.</summary>
    private sealed class Sitting : IDisposable
    {
        private const double Rate = 250;
        private const double Tick = 0.01;
        private const long FirstSample = 5000;

        private readonly TempFolder _folder = new();
        private readonly SampleClock _clock = new(Rate);
        private readonly CuedSession _signal = new(new Wearer(), 3600, []);
        private readonly SeededNoise _delays = new("delays");
        private readonly Frame _frame = new(8);
        private readonly FaultInjector _faults;
        private readonly double _trueRate;
        private long _ticks;
        private long _delivered;

        public Sitting(RunPlan plan, double clockError = 0, string fault = null)
        {
            _trueRate = Rate * (1 + clockError);
            _faults = new FaultInjector(fault is null ? [] : [Fault.Parse(fault)], _signal.Channels, Rate);
            var layout = new BdfLayout(Rate, _signal.Channels) { LongestRecord = 0.5 };
            Run = new CuedRun(plan, layout, _folder["run.bdf"], new AmplifierClock(_clock, () => Timestamp(Now)));
        }

        public CuedRun Run { get; }

        /// <summary>When each prompt reached the screen, in the recording's seconds.</summary>
        public List<double> TrueOnsets { get; } = [];

        private double Now => _ticks * Tick;

        public Recording Recording(string name = "run.bdf") => Recordings.Recording.Open(_folder[name]);

        public void RunFor(double seconds)
        {
            double end = Now + seconds;
            RunUntil(_ => Now >= end);
        }

        public void RunUntil(Func<RunView, bool> condition)
        {
            for (RunView view = Run.View(); !condition(view); view = Run.View())
            {
                Assert.InRange(++_ticks * Tick, 0, 3000);
                if (_ticks % 50 == 3 && _ticks > 3)
                {
                    Deliver(Now - (3 * Tick));
                }

                if (view.Prompt is { } prompt)
                {
                    TrueOnsets.Add(Now * _trueRate / Rate);
                    Run.Shown(prompt, Timestamp(Now));
                }

                Run.Advance();
            }
        }

        public void Dispose()
        {
            Run.Dispose();
            _folder.Dispose();
        }

        private static long Timestamp(double seconds) => (long)((1000 + seconds) * Stopwatch.Frequency);

        private void Deliver(double sent)
        {
            for (; _delivered <= sent * _trueRate; _delivered++)
            {
                _signal.Next(_frame);
                _faults.Apply(_frame);
                Run.Take(FirstSample + _delivered, _frame);
            }

            _clock.Observe(Timestamp(sent + _delays.Between(0.001, 0.03)), FirstSample + _delivered);
        }
    }
}
