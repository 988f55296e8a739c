using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Format1;

/// <summary>
/// The runtime of format 1. It spreads each hop's work over the hop's frames, for an interpreter with no buffer in front of it.
/// </summary>
internal sealed class Format1Runtime : Runtime, IRuntimeProbe
{
    // Hops in which the filters still ring after a restart.
    private const int SettlingHops = 2;

    private readonly Format1Model _model;
    private readonly BandPath[] _bands;
    private readonly FrontEnd _frontEnd;
    private readonly HealthMonitor _health;
    private readonly Adapter _adapter;
    private readonly CommandLogic _commands;
    private readonly ControlQueue _controls = new();
    private readonly int _lastTick;
    private readonly bool _twoFrameTicks;
    private long _samples;
    private int _tick;
    private int _settling = SettlingHops;
    private SignalState _hop;
    private SignalState _previousHop = SignalState.Settling;

    public Format1Runtime(Format1Model model)
        : base(model)
    {
        _model = model;
        _bands = new BandPath[model.Bands.Length];
        for (int b = 0; b < _bands.Length; b++)
        {
            _bands[b] = new BandPath(model, model.Bands[b]);
        }

        _frontEnd = new FrontEnd(model, _bands);
        _health = new HealthMonitor(model, _bands);
        _adapter = new Adapter(model, _bands);
        _commands = new CommandLogic(model.Commands);
        _lastTick = model.PowerSamples - 1;
        _twoFrameTicks = model.Halvings == 0;
    }

    public override IRuntimeProbe Probe => this;

    public override bool CatchingUp => _adapter.CatchingUp;

    public override long Samples => _samples;

    /// <summary>For the tests of this folder.</summary>
    public BandPath[] Bands => _bands;

    public override long Saturations
    {
        get
        {
            long total = 0;
            foreach (BandPath band in _bands)
            {
                total += band.Saturations;
            }

            return total;
        }
    }

    public override bool Push(Frame frame)
    {
        while (_controls.Due <= _samples)
        {
            Obey(_controls.Kind, _controls.Value);
            _controls.RemoveFirst();
        }

        _samples++;
        if ((frame.Railed | frame.LeadOff) != 0)
        {
            _health.Railed |= frame.Railed;
            _health.LeadOff |= frame.LeadOff;
        }

        // A tick's work is spread over its frames: filtering on the first, and three more parts on the last three.
        switch (_frontEnd.Push(frame))
        {
            case 0:
                if (_twoFrameTicks)
                {
                    Observe();
                }

                return EndTick();
            case 1 when !_twoFrameTicks:
                Observe();
                return false;
            case 1:
            case 2:
                Project();
                return false;
            default:
                return false;
        }
    }

    public override bool Apply(ControlKind kind, int value, long atSample) =>
        atSample >= _samples && kind >= ControlKind.Freeze && kind <= ControlKind.FalseCommandBudget
        && _controls.Add(kind, value, atSample);

    public long Feature(int band, int filter) => _bands[band].Features[filter];

    public long Sample(int band, int channel) => _bands[band].Samples[channel];

    public long Weight(int band, int filter, int channel) => _bands[band].Whitening.Active.Filters[filter][channel];

    private void Project()
    {
        foreach (BandPath band in _bands)
        {
            band.Project();
            if (_tick == _lastTick)
            {
                band.EndHop(_adapter.Score, _adapter.Task);
            }
            else if (band.Whitening.Working)
            {
                band.Whitening.Work();
            }
        }
    }

    private void Observe()
    {
        int tick = _tick;
        if (tick == _lastTick)
        {
            _hop = JudgeHop();
            _health.Railed = _health.LeadOff = 0;
            _frontEnd.EndHop();
        }
        else if ((tick & 3) == 1)
        {
            foreach (BandPath band in _bands)
            {
                band.Whitening.Sample(tick >> 2, band.Samples);
            }
        }
        else if (tick == 0)
        {
            _health.Follow();
            _adapter.Weigh();
        }
        else if (tick == 2)
        {
            _health.Bridges.Check(_bands[0].Samples, _health.Channels);
        }
        else
        {
            Work();
        }
    }

    private bool EndTick()
    {
        if (_tick++ < _lastTick)
        {
            Work();
            return false;
        }

        _tick = 0;
        Decide();
        return true;
    }

    private void Work()
    {
        foreach (BandPath band in _bands)
        {
            if (band.Whitening.Working)
            {
                band.Whitening.Work();
            }
        }
    }

    private void Decide()
    {
        Decision decision = Decision;
        SignalState hop = _health.Report(decision.Channels, _bands[0].Whitening.Active.Lost, _hop);
        decision.State = hop != SignalState.Ok ? hop : _previousHop;
        _previousHop = hop;
        foreach (BandPath band in _bands)
        {
            band.EndSums();
        }

        _adapter.EndHop();
        bool valid = decision.State == SignalState.Ok;
        decision.Sample = _samples;
        decision.Score = valid ? _adapter.Score.Value : 0;
        decision.TaskScore = valid ? _adapter.Task.Value : 0;
        if (valid)
        {
            _adapter.Learn();
        }

        _adapter.UndoWhitening();
        _adapter.Plan(_health.TooFew ? _bands[0].Whitening.Active.Lost : _health.Dropped);
        decision.Drift = _adapter.Drift;
        decision.BiasShift = _adapter.Score.Shift;
        decision.Frozen = _adapter.Frozen;
        decision.CalibrationDue = decision.Drift >= Decision.One || _adapter.Score.AtBound;
        _commands.Step(decision, valid && !_adapter.CatchingUp);
    }

    private SignalState JudgeHop()
    {
        _settling = _frontEnd.Restarted ? SettlingHops : _settling;
        if (_frontEnd.HasGap)
        {
            return SignalState.Gap;
        }

        if (_settling > 0)
        {
            _settling--;
            return SignalState.Settling;
        }

        SignalState state = _health.Judge();
        return _frontEnd.WrongRate ? SignalState.WrongRate : _health.TooFew ? SignalState.TooFewChannels : state;
    }

    private void Obey(ControlKind kind, int value)
    {
        switch (kind)
        {
            case ControlKind.Freeze:
                _adapter.Frozen = value != 0;
                break;
            case ControlKind.FalseCommandBudget:
                _commands.Threshold = _model.Commands.ThresholdFor(value);
                break;
            default:
                _adapter.Mode = kind == ControlKind.Adaptation ? (AdaptationMode)value & AdaptationMode.On : _adapter.Mode;
                _adapter.Reset();
                _commands.Reset();
                _previousHop = SignalState.Settling;
                break;
        }
    }

    protected override void Transfer(StateCodec codec)
    {
        _samples = codec.Long(_samples);
        _tick = codec.Int(_tick);
        _hop = (SignalState)codec.Int((int)_hop);
        _settling = codec.Int(_settling);
        _previousHop = (SignalState)codec.Int((int)_previousHop);
        foreach (BandPath band in _bands)
        {
            band.Transfer(codec);
        }

        _frontEnd.Transfer(codec);
        _health.Transfer(codec);
        _adapter.Transfer(codec);
        _commands.Transfer(codec);
        _controls.Transfer(codec);
    }
}
