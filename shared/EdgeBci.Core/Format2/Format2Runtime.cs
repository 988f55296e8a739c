using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// The runtime of format 2. It gathers frames, and does all its work a hop at a time. docs/reference/format-2.md specifies it.
/// </summary>
internal sealed class Format2Runtime : Runtime, IRuntimeProbe
{
    /// <summary>A score is held within this many spreads, which only an artefact reaches.</summary>
    public const int ScoreSpreads = 5;

    private readonly Format2Model _model;
    private readonly HopBuffer _hop;
    private readonly BandFeatures[] _bands;
    private readonly int[] _healthSamples;
    private readonly SignalHealth _health;
    private readonly DayAdaptation _adaptation;
    private readonly CommandDetector _commands;
    private readonly SmoothProbability _probability;
    private readonly OpenAsk _ask;
    private readonly ControlQueue _controls = new();
    private readonly long[] _unshifted;
    private long _samples;
    private long _saturations;
    private SignalState _previousHop = SignalState.Settling;

    public Format2Runtime(Format2Model model)
        : base(model)
    {
        var work = new Workspace(model);
        _model = model;
        _hop = new HopBuffer(model);
        _bands = new BandFeatures[model.Bands.Length];
        for (int b = 0; b < _bands.Length; b++)
        {
            _bands[b] = new BandFeatures(model, model.Bands[b], work);
        }

        _healthSamples = _bands[model.HealthBand].Samples.Block;
        _health = new SignalHealth(model, work, _bands[model.HealthBand].Projection.Dimensions);
        _adaptation = new DayAdaptation(model, _bands);
        _commands = new CommandDetector(model.Commands, model.ClassNames.Length, model.RestClass);
        _probability = new SmoothProbability(model);
        _ask = new OpenAsk(model);
        _unshifted = new long[model.Readouts.Length];
    }

    public override long Samples => _samples;

    public override bool CatchingUp => _adaptation.CatchingUp || !_health.Wearer.IsSure;

    public override long Saturations => _saturations;

    public override int LongestRun => _hop.Room;

    public override IRuntimeProbe Probe => this;

    public override bool Push(Frame frame)
    {
        while (_controls.Due <= _samples)
        {
            Obey(_controls.Kind, _controls.Value);
            _controls.RemoveFirst();
        }

        _samples++;
        if (!_hop.Add(frame))
        {
            return false;
        }

        Decide();
        return true;
    }

    public override bool Push(FrameRun run)
    {
        if (_controls.Due < _samples + run.Length || !_hop.TryAdd(run))
        {
            return base.Push(run);
        }

        _samples += run.Length;
        if (_hop.Room > 0)
        {
            return false;
        }

        Decide();
        return true;
    }

    public override bool Apply(ControlKind kind, int value, long atSample) =>
        atSample >= _samples && kind >= ControlKind.Freeze && kind <= ControlKind.Dwell && _controls.Add(kind, value, atSample);

    public long Feature(int band, int filter) => _bands[band].FeatureOf(filter);

    public long Sample(int band, int channel) => _bands[band].Samples.Block[((_model.HopSamples - 1) * _model.Width) + channel];

    public long Weight(int band, int filter, int channel) =>
        _bands[band].Projection.Matrix[(channel * _model.Bands[band].Outputs) + _model.Width + filter];

    protected override void Transfer(StateCodec codec)
    {
        _samples = codec.Between(_samples, 0, 1L << 62);
        _saturations = codec.Long(_saturations);
        _previousHop = (SignalState)codec.Int((int)_previousHop);
        _hop.Transfer(codec);
        foreach (BandFeatures band in _bands)
        {
            band.Transfer(codec);
        }

        _health.Transfer(codec);
        _adaptation.Transfer(codec);
        _commands.Transfer(codec);
        _probability.Transfer(codec);
        _ask.Transfer(codec);
        _controls.Transfer(codec);
    }

    private void Decide()
    {
        Filter();
        SignalState state = JudgeWindow();
        foreach (BandFeatures band in _bands)
        {
            _saturations += band.Measure();
        }

        ReadOut(state == SignalState.Ok && _adaptation.WarmingUp ? SignalState.Settling : state);
        if (state == SignalState.Ok && _health.Wearer.IsSure)
        {
            _adaptation.Learn(_unshifted);
        }

        bool trusted = Decision.State == SignalState.Ok && !CatchingUp;
        _commands.Step(Decision, trusted);
        _probability.Step(Decision, trusted);
        _ask.Step(Decision, trusted);
        Report();
        _hop.StartNextHop();
    }

    private void Filter()
    {
        _saturations += _hop.Decimate();
        foreach (BandFeatures band in _bands)
        {
            _saturations += band.Samples.Filter(_hop);
        }
    }

    // A window is sound if both its hops are, and the same electrodes gave them.
    private SignalState JudgeWindow()
    {
        SignalState hop = _health.Judge(_hop, _healthSamples), previous = _previousHop;
        long dropped = _health.Lost & ~_bands[0].Projection.Lost;
        _previousHop = hop;
        if (_health.Lost != _bands[0].Projection.Lost && _health.IsEnough(_model.AllChannels & ~_health.Lost))
        {
            _adaptation.Update(_health.Lost);
            for (int c = _model.ChannelCount - 1; c >= 0 && previous == SignalState.Ok; c--)
            {
                previous = ((dropped >> c) & 1) != 0 ? _health.StateOf(c) : previous;
            }
        }

        return hop != SignalState.Ok ? hop : previous;
    }

    // score = the sum of weight * feature over the bands + bias - shift.
    private void ReadOut(SignalState state)
    {
        Decision decision = Decision;
        int classes = decision.Scores.Length, best = int.MinValue, next = int.MinValue;
        for (int k = 0; k <= classes; k++)
        {
            long sum = 0;
            foreach (BandFeatures band in _bands)
            {
                sum += band.Score(k);
            }

            ScoreBias bias = _adaptation.Biases[k];
            _unshifted[k] = bias.Unshifted(sum);
            long limit = state == SignalState.Ok ? (long)ScoreSpreads * _model.Readouts[k].Spread : 0;
            int score = (int)Fixed.Clamp(_unshifted[k] - bias.Shift, limit);
            if (k == classes)
            {
                decision.TaskScore = score;
                break;
            }

            decision.Scores[k] = score;
            next = (int)Fixed.Max(next, Fixed.Min(best, score));
            best = (int)Fixed.Max(best, score);
        }

        decision.Score = classes == 2 ? decision.Scores[1] - decision.Scores[0] : best - next;
        decision.Sample = _samples;
        decision.State = state;
    }

    private void Report()
    {
        Decision decision = Decision;
        for (int c = 0; c < decision.Channels.Length; c++)
        {
            decision.Channels[c] = _health.StateOf(c);
        }

        decision.Drift = _health.Fit.Drift;
        decision.CalibrationDue = _health.Fit.Fails && _health.Fit.Swapped == 0;
        decision.BiasShift = _adaptation.Biases[1].Shift - _adaptation.Biases[0].Shift;
        decision.Frozen = _adaptation.Frozen;
    }

    private void Obey(ControlKind kind, int value)
    {
        switch (kind)
        {
            case ControlKind.Freeze:
                _adaptation.Frozen = value != 0;
                break;
            case ControlKind.FalseCommandBudget:
                _commands.Threshold = _model.Commands.ThresholdFor(value);
                break;
            case ControlKind.Ask:
                _ask.Begin(value, _samples);
                break;
            case ControlKind.Dwell:
                int frames = _model.FramesIn((int)Fixed.Clamp(value, AskValue.MostMilliseconds)) + (_model.HopFrames >> 1);
                _commands.DwellHops = (int)Fixed.Max(_model.Commands.DwellHops, frames / _model.HopFrames);
                break;
            default:
                _adaptation.Mode = kind == ControlKind.Adaptation ? (AdaptationMode)value & AdaptationMode.On : _adaptation.Mode;
                _adaptation.Reset();
                _commands.Reset();
                _previousHop = SignalState.Settling;
                break;
        }
    }
}
