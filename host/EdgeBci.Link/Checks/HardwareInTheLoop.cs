using System.Diagnostics;
using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Link.Capture;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings.Playing;
using EdgeBci.Simulator.Faults;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Link.Checks;

/// <summary>Runs a model on the same frames here and on a device, and compares every field of every decision.</summary>
internal sealed class HardwareInTheLoop : IDisposable
{
    private readonly InjectedRun _device;
    private readonly Runtime _host;
    private readonly FaultInjector _faults;
    private readonly Frame _frame;
    private readonly Queue<Decision> _expected = [];
    private readonly List<DecisionRow> _decisions = [];
    private readonly List<double> _runEnds = [];
    private readonly double _rate;
    private PinCheck? _pins;

    /// <param name="faults">Their times run on from one recording into the next.</param>
    public HardwareInTheLoop(DeviceClient client, ModelFile model, IEnumerable<Fault> faults)
    {
        _faults = new FaultInjector(faults, model.Channels, model.Rate);
        _frame = new Frame(model.Channels.Count);
        _rate = model.Rate;
        _host = Runtime.For(model.Model);
        _device = new InjectedRun(client, model);
    }

    /// <summary>How many of the device's decisions had each state.</summary>
    public SortedDictionary<SignalState, long> States { get; } = [];

    /// <summary>The asks that both sides were given.</summary>
    public int Asks { get; private set; }

    /// <summary>How many of them the device answered.</summary>
    public int Answers { get; private set; }

    /// <summary>The device's decisions so far, with the cues of each run that was played.</summary>
    public Replay Replay(IEnumerable<IEnumerable<TimedCue>> cues) => new(
        _host.Model,
        _decisions,
        [
            .. cues.SelectMany((run, i) => run.Select(cue => cue with { Onset = cue.Onset + (i == 0 ? 0 : _runEnds[i - 1]) })
                .Where(cue => cue.Onset < _runEnds[i]).OrderBy(cue => cue.Onset)),
        ],
        _runEnds,
        0);

    /// <summary>Tries each pin, and lets the pins follow the decisions of every run after that.</summary>
    public void Drive(PinCheck pins) => (_pins = pins).Walk(_device);

    /// <summary>Plays one run of the session. Adaptation carries over to the next.</summary>
    /// <param name="asks">In order, each with its onset in seconds from the start of this run.</param>
    public BenchCase Play(string name, Playback playback, IEnumerable<(double Onset, Question Question)>? asks = null)
    {
        Queue<(double Onset, Question Question)> waiting = new(asks ?? []);
        long start = Stopwatch.GetTimestamp();
        var result = new BenchCase(name, TimeSpan.Zero, null) { Frames = playback.Frames };
        while (playback.Next())
        {
            Question? due = null;
            while (waiting.TryPeek(out var ask) && Math.Round(ask.Onset * playback.Rate) < playback.Position)
            {
                due = waiting.Dequeue().Question;
            }

            if (due != null)
            {
                Asks++;
                _host.Apply(ControlKind.Ask, due.Value, _host.Samples);
                _device.Control(ControlKind.Ask, due.Value);
            }

            playback.Frame.Counts.CopyTo(_frame.Counts, 0);
            (_frame.Railed, _frame.LeadOff, _frame.Marks) = (playback.Frame.Railed, playback.Frame.LeadOff, playback.Frame.Marks);
            _faults.Apply(_frame);
            if (_host.Push(_frame))
            {
                _expected.Enqueue(DecisionDifference.Copy(_host.Decision));
            }

            result = _device.Add(_frame) ? Compare(result) : result;
        }

        _device.Flush();
        _runEnds.Add(_host.Samples / _rate);
        result = Compare(result);
        return result with
        {
            Time = Stopwatch.GetElapsedTime(start),
            Failure = result.Mismatches > 0
                ? $"{result.Mismatches} of {result.Decisions} decisions differ; first {result.Failure}"
                : result.Decisions == 0 ? "it is too short for a single decision, so nothing was compared"
                : null,
        };
    }

    public void Dispose() => _device.Dispose();

    private BenchCase Compare(BenchCase result)
    {
        while (_expected.TryDequeue(out Decision? host) | _device.Decisions.TryDequeue(out Decision? device))
        {
            string? difference = DecisionDifference.Of(host, device);
            result = result with
            {
                Decisions = result.Decisions + 1,
                Mismatches = result.Mismatches + (difference == null ? 0 : 1),
                Failure = result.Failure ?? difference,
            };
            if (device != null)
            {
                States[device.State] = States.GetValueOrDefault(device.State) + 1;
                _decisions.Add(DecisionRow.Of(device, _rate));
                _pins?.Follow(device, _device.Levels.Dequeue());
                Answers += device.Ask == AskState.Answered ? 1 : 0;
            }
        }

        return result;
    }
}
