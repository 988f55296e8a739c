using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Loop;

/// <summary>The stored model at work on the amplifier's frames, and the controls that it has been given.</summary>
internal sealed class Classifier(DeviceParts parts)
{
    /// <summary>Set by the loop once the frames that were in the buffer at the last control have all been taken.</summary>
    public bool Drained;

    private const int NotChosen = -1;

    private readonly PendingControls _controls = new();
    private Model? _model;
    private SlotRecord? _record;
    private Runtime? _runtime;
    private ChannelMap? _map;
    private ChannelMap? _reorder;
    private IFlightRecorder? _recorder;
    private int _dwell;
    private int _chosenBudget = NotChosen;
    private int _chosenDwell = NotChosen;

    public bool IsRunning => _runtime != null;

    /// <summary>
    /// How many frames to wait for, or 0 if it takes no runs. While a control waits, the frames before it are taken singly.
    /// </summary>
    public int LongestRun =>
        _runtime == null || _recorder != null ? 0 : _controls.Waiting != 0 && !Drained ? 1 : _runtime.LongestRun;

    /// <summary>Another one after each push, and whenever the model's channels move.</summary>
    public Runtime? Runtime => _runtime;

    public bool TakesAsks => _runtime != null && _runtime.Model.Version > 1;

    /// <summary>Why a stored model is not running.</summary>
    public Refusal Problem { get; private set; }

    public int ProblemDetail { get; private set; }

    public Decision? Latest { get; private set; }

    public bool Frozen { get; private set; }

    public AdaptationMode Adaptation { get; private set; }

    /// <summary>False commands a minute, in Q16.</summary>
    public int Budget { get; private set; }

    public static Refusal Misfit(Model model, ChannelMap map, DeviceParts parts, out int detail)
    {
        bool sameRate = model.RateMilliHz == parts.Amplifier.Rate * 1000;
        detail = sameRate ? map.Missing : model.RateMilliHz;
        return !sameRate ? Refusal.WrongRate : map.Missing >= 0 ? Refusal.MissingChannel : Refusal.None;
    }

    /// <summary>Switches to a model that has been through its trial, or to none if it failed.</summary>
    public void Use(SlotRecord record, ModelTrial trial, DeviceSettings settings)
    {
        _record = record;
        _model = trial.Refusal == Refusal.None ? trial.Model : null;
        _runtime = null;
        Latest = null;
        Problem = trial.Refusal;
        ProblemDetail = trial.Detail;
        Apply(settings);
    }

    /// <summary>What was learned is kept unless the model's channels have moved to other inputs.</summary>
    public void Apply(DeviceSettings settings)
    {
        parts.Recorder?.Limit(settings.RecorderMegabytes);
        _recorder = settings.RecorderMegabytes > 0 ? parts.Recorder : null;
        if (_model == null)
        {
            return;
        }

        var map = new ChannelMap(_model.ChannelNames, settings.Electrodes);
        Problem = Misfit(_model, map, parts, out int detail);
        ProblemDetail = detail;
        if (_runtime == null || !map.SameAs(_map!))
        {
            Restart(_model, map);
        }

        int budget = _chosenBudget != NotChosen ? _chosenBudget
            : settings.FalseCommandBudget != 0 ? settings.FalseCommandBudget
            : _model.Budget;
        if (budget != Budget)
        {
            Control(ControlKind.FalseCommandBudget, budget);
        }

        int dwell = _chosenDwell != NotChosen ? _chosenDwell : settings.DwellMilliseconds;
        if (dwell != _dwell)
        {
            Control(ControlKind.Dwell, dwell);
        }
    }

    /// <summary>A host's control. Its budget or dwell holds for later models too, in place of the stored one.</summary>
    public bool Choose(ControlKind kind, int value)
    {
        bool taken = Control(kind, value);
        _chosenBudget = taken && kind == ControlKind.FalseCommandBudget ? Budget : _chosenBudget;
        _chosenDwell = taken && kind == ControlKind.Dwell ? _dwell : _chosenDwell;
        return taken;
    }

    public void ForgetChoices(bool budget, bool dwell)
    {
        _chosenBudget = budget ? NotChosen : _chosenBudget;
        _chosenDwell = dwell ? NotChosen : _chosenDwell;
    }

    /// <summary>True when <see cref="Latest"/> is a new decision.</summary>
    public bool Push(Frame frame)
    {
        Runtime? runtime = _runtime;
        if (runtime == null)
        {
            return false;
        }

        if (_reorder != null)
        {
            frame = _reorder.Apply(frame);
        }

        // The log gets what the runtime gets, when it gets it, so that a replay is exact.
        while (_controls.Waiting != 0)
        {
            ControlKind kind = _controls.GiveOne(runtime);
            _recorder?.AddControl(kind, _controls.ValueOf(kind));
        }

        _recorder?.AddFrame(frame);
        if (!runtime.Push(frame))
        {
            return false;
        }

        Latest = runtime.Decision;
        _recorder?.AddDecision(Latest);
        return true;
    }

    /// <summary>The same for a run of up to <see cref="LongestRun"/> frames.</summary>
    public bool Push(FrameRun run)
    {
        Runtime runtime = _runtime!;
        while (_controls.Waiting != 0 && Drained)
        {
            _controls.GiveOne(runtime);
        }

        bool decided = runtime.Push(_reorder == null ? run : _reorder.Apply(run));
        Latest = decided ? runtime.Decision : Latest;
        return decided;
    }

    /// <summary>Takes effect at the next frame. False if no model is running, or it has no such control.</summary>
    public bool Control(ControlKind kind, int value)
    {
        if (_runtime == null || !PendingControls.Suits(_runtime.Model, kind, value) || !_controls.Add(kind, value))
        {
            return false;
        }

        value = _controls.ValueOf(kind);
        Drained = false;
        Frozen = kind == ControlKind.Freeze ? value != 0 : Frozen;
        Adaptation = kind == ControlKind.Adaptation ? (AdaptationMode)value : Adaptation;
        Budget = kind == ControlKind.FalseCommandBudget ? value : Budget;
        _dwell = kind == ControlKind.Dwell ? value : _dwell;
        return true;
    }

    /// <summary>The input of the first channel that the latest decision did without, or -1.</summary>
    public int FirstBadInput()
    {
        SignalState[]? channels = Latest?.Channels;
        for (int c = 0; channels != null && c < channels.Length; c++)
        {
            if (channels[c] != SignalState.Ok)
            {
                return _map!.Inputs[c];
            }
        }

        return -1;
    }

    private void Restart(Model model, ChannelMap map)
    {
        _runtime = Problem == Refusal.None ? Runtime.For(model) : null;
        _controls.Waiting = 0;
        _map = map;
        _reorder = map.IsIdentity ? null : map;
        Latest = null;
        Frozen = false;
        Adaptation = AdaptationMode.On;
        Budget = model.Budget;
        _dwell = 0;
        if (_runtime != null)
        {
            parts.Recorder?.Follow(_runtime, _record!);
        }
    }
}
