using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>Follows the day with no labels: decides, hop by hop, what the whiteners and the biases learn, and how fast.</summary>
internal sealed class DayAdaptation
{
    private const int Hop = 1 << RunningCovariance.WeightBits;

    // A hop's weight is 1.6 max(0.2, 1 - 1.5 lean), where lean is how far the last 1.5 s lie to one class's side.
    private const int MostWeight = 8 * Hop / 5, LeastWeight = MostWeight / 5;

    // The mean scores start from so many times the whitener's count, since they learn while it is still wrong.
    private const int BiasPriors = 3;

    // Updates come when the waiting hops are a sixteenth of the count, and at least every 8 s.
    private const int UpdateShare = 16, MostWaitingHops = 32;

    // The level is a leaky mean of ln(whitened power), Q16. Beyond a factor of two, the gain or the contact has changed.
    private const int LevelHops = 16, LevelClip = 3 * Fixed.OneQ16 / 2, LevelLimit = 45426;

    private const int LeastHopsForGains = 8;
    private const long MostUnevenness = 14477; // ln(1.6)^2, Q16

    // The variance of a mean score, Q16: reach^2 + 5 / count from use and chance, and 0.002 + 4 change^2 from the day.
    private const long ChanceVariance = 5 << 16, LeastDayVariance = 131, DayVarianceGain = 4;

    /// <summary>One a class, and last, task against rest.</summary>
    public readonly ScoreBias[] Biases;

    public AdaptationMode Mode = AdaptationMode.On;

    public bool Frozen;

    private readonly Format2Model _model;
    private readonly BandFeatures[] _bands;
    private readonly int _classes;
    private long _count, _biasCount; // hops that the covariance and the mean scores stand for, Q12
    private long _waiting; // the weight of the hops that wait for an update, Q12
    private int _waitingHops;
    private int _warmUpHops;
    private int _levelQ16;
    private long _changeQ16; // the mean of the bands' spreads

    public DayAdaptation(Format2Model model, BandFeatures[] bands)
    {
        _model = model;
        _bands = bands;
        _classes = model.ClassNames.Length;
        Biases = new ScoreBias[model.Readouts.Length];
        for (int k = 0; k < Biases.Length; k++)
        {
            Biases[k] = new ScoreBias(model.Readouts[k]);
        }

        Start();
    }

    /// <summary>Whether a model with no calibration is still learning its first whitener, which it does in every mode.</summary>
    public bool WarmingUp => _warmUpHops > 0;

    /// <summary>Whether the signal's level is far from what the whitener expects, so that scores cannot be trusted yet.</summary>
    public bool CatchingUp => Learns(AdaptationMode.Covariance) && (_levelQ16 > LevelLimit || _levelQ16 < -LevelLimit);

    public void Reset()
    {
        Start();
        foreach (BandFeatures band in _bands)
        {
            band.Reset(band.Projection.Lost);
        }

        foreach (ScoreBias bias in Biases)
        {
            bias.Reset();
        }
    }

    /// <summary>Learns from a hop whose window is sound.</summary>
    /// <param name="unshifted">Each read-out's score, before its shift.</param>
    public void Learn(long[] unshifted)
    {
        if (WarmingUp)
        {
            Wait(Hop, capped: false);
            if (--_warmUpHops == 0)
            {
                // The stand-in for a calibration knows no levels, so it keeps no share.
                _count = _waiting;
                Update(_bands[0].Projection.Lost);
            }

            return;
        }

        // With no calibration, a lasting lean is likelier a wrong start than a held class, and must not slow its own mending.
        long weight = _model.WarmUpHops > 0 ? Hop : Weight(unshifted);
        if (Learns(AdaptationMode.Covariance))
        {
            FollowLevel();
            Wait(weight, capped: true);

            // The count grows at half the pace of the signal, so that a wrong start fades with the square of time.
            _count = Fixed.Min(CatchingUp ? _model.PriorHops * Hop / 2 : _count + (weight >> 1), (long)_model.MemoryHops * Hop);
            if (_waitingHops >= Fixed.Max(_model.UpdateHops, Fixed.Min(_count / (UpdateShare * Hop), MostWaitingHops)))
            {
                NoticeGains();
                Update(_bands[0].Projection.Lost);
            }
        }

        if (CatchingUp)
        {
            _biasCount = BiasPriors * _model.PriorHops * Hop;
        }
        else if (Learns(AdaptationMode.Bias))
        {
            LearnBiases(unshifted, weight);
        }
    }

    /// <summary>Builds the projections again, without these channels, from all that has been learned.</summary>
    public void Update(long lost)
    {
        _changeQ16 = 0;
        foreach (BandFeatures band in _bands)
        {
            band.Update(_waiting, Fixed.Max(_count, _waiting), lost);
            _changeQ16 += band.Change.Spread / _bands.Length;
        }

        _waiting = _waitingHops = 0;
        for (int k = 0; k < _classes; k++)
        {
            long whitened = 0;
            foreach (BandFeatures band in _bands)
            {
                whitened += band.WhitenedAway(k);
            }

            Biases[k].Whitened = whitened >> 16;
        }
    }

    public void Transfer(StateCodec codec)
    {
        foreach (ScoreBias bias in Biases)
        {
            bias.Transfer(codec);
        }

        Mode = (AdaptationMode)codec.Int((int)Mode);
        Frozen = codec.Bool(Frozen);
        _count = codec.Between(_count, 1, int.MaxValue);
        _biasCount = codec.Between(_biasCount, 1, int.MaxValue);
        _waiting = codec.Between(_waiting, 0, int.MaxValue);
        _waitingHops = codec.Int(_waitingHops);
        _warmUpHops = codec.Int(_warmUpHops);
        _levelQ16 = codec.Int(_levelQ16);
        _changeQ16 = codec.Between(_changeQ16, 0, long.MaxValue);
    }

    private bool Learns(AdaptationMode part) => !Frozen && (Mode & part) != 0;

    private void Start()
    {
        _count = _model.PriorHops * Hop;
        _biasCount = BiasPriors * _count;
        _warmUpHops = _model.WarmUpHops;
        _waiting = _changeQ16 = _waitingHops = _levelQ16 = 0;
    }

    // While the wearer seems to be holding a class, the hop says less about the day. To lean toward rest is not to hold one.
    private long Weight(long[] unshifted)
    {
        long most = long.MinValue, least = long.MaxValue;
        for (int k = 0; k < _classes; k++)
        {
            ScoreBias bias = Biases[k];
            bias.Notice(unshifted[k] - bias.Shift);
            most = k == _model.RestClass ? most : Fixed.Max(most, bias.Recent);
            least = Fixed.Min(least, bias.Recent);
        }

        return Fixed.Max(LeastWeight, MostWeight - (((most - least) * (3 * MostWeight / 2)) >> 16));
    }

    private void FollowLevel()
    {
        long power = 0;
        foreach (BandFeatures band in _bands)
        {
            power += band.Power / _bands.Length;
        }

        _levelQ16 += ((int)Fixed.Clamp(Fixed.Ln(power, 16), LevelClip) - _levelQ16) / LevelHops;
    }

    // Over a whole wait, the channels' energies stand apart by a factor of 1.6 only if their electrodes' gains have changed.
    private void NoticeGains()
    {
        if (_waitingHops >= LeastHopsForGains && _bands[_model.HealthBand].Unevenness() > MostUnevenness)
        {
            _count = Fixed.Min(_count, _model.PriorHops * Hop);
            _biasCount = Fixed.Min(_biasCount, BiasPriors * _count);
        }
    }

    private void Wait(long weight, bool capped)
    {
        foreach (BandFeatures band in _bands)
        {
            band.Learn(weight, capped);
        }

        _waiting += weight;
        _waitingHops++;
    }

    // Bayesian shrinkage: the wearer's share of a move is the variance that use explains, over that and the day's together.
    private void LearnBiases(long[] unshifted, long weight)
    {
        long change = Fixed.Min(_changeQ16, 16 * Fixed.OneQ16);
        long use = (((long)_model.Reach * _model.Reach) >> 16) + (ChanceVariance * Hop / _count);
        long day = LeastDayVariance + ((DayVarianceGain * change * change) >> 16);
        bool knowsTheChange = Mode == AdaptationMode.On && _model.WarmUpHops == 0;
        _biasCount = Fixed.Min(_biasCount + weight, (long)_model.MemoryHops * Hop);
        for (int k = 0; k < Biases.Length; k++)
        {
            Biases[k].Learn(unshifted[k], k < _classes ? weight : Hop, _biasCount);
            Biases[k].GiveBack(k < _classes && knowsTheChange ? (use << 16) / (use + day) : 0);
        }
    }
}
