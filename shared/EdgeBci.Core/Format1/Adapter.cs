using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>Decides, hop by hop, what is learned and how fast.</summary>
internal sealed class Adapter
{
    private const int FullWeight = 1 << 8;

    // With no measure of the day's change, or after a restart, the calibration's mean is no longer believed.
    private const long Unknown = 1 << 25;

    // The variance of a day's effect on a read-out's mean, Q16: 0.002 + 400 change^2.
    private const long LeastDayVariance = 130;
    private const long DayVarianceGain = 400;

    // The level is a leaky mean of ln(whitened power), Q16. Beyond a factor of two it has changed for good.
    private const int LevelHops = 16;
    private const int LevelClip = 3 * Fixed.OneQ16 / 2;
    private const int LevelLimit = 45426;

    // So have the channels' own gains, once their variances stand apart by a factor of 1.5: 0.4^2, Q16.
    private const long MismatchLimit = 10486;

    public readonly Readout Score;
    public readonly Readout Task;

    public AdaptationMode Mode = AdaptationMode.On;

    public bool Frozen;

    /// <summary>The largest of the bands' drifts, Q16.</summary>
    public int Drift;

    private readonly AdaptationSettings _settings;
    private readonly BandPath[] _bands;
    private int _count; // hops that the running covariance stands for, Q8
    private int _level;
    private long _change; // the largest of the bands', Q16
    private bool _updated;
    private int _weight; // of the last hop, Q8

    public Adapter(Format1Model model, BandPath[] bands)
    {
        _settings = model.Adaptation;
        _bands = bands;
        Score = new Readout(model.Score, discountsUse: true);
        Task = new Readout(model.Task, discountsUse: false);
        _count = _settings.PriorHops << 8;
    }

    /// <summary>Whether the signal's level is far from what the whitener expects, so that scores cannot be trusted yet.</summary>
    public bool CatchingUp => LearnsCovariance && (_level > LevelLimit || _level < -LevelLimit);

    private bool LearnsCovariance => !Frozen && (Mode & AdaptationMode.Covariance) != 0;

    public void Reset()
    {
        foreach (BandPath band in _bands)
        {
            band.Whitening.Reset();
        }

        _level = _weight = Drift = 0;
        StartFastPhase();
        _change = 0;
    }

    /// <summary>Closes the hop's read-outs and sums.</summary>
    public void EndHop()
    {
        Score.EndHop();
        Task.EndHop();
        foreach (BandPath band in _bands)
        {
            _updated = band.Whitening.EndHop();
        }
    }

    /// <summary>If the whiteners have just changed, keeps that from moving the read-outs' means, or starts afresh.</summary>
    public void UndoWhitening()
    {
        if (!_updated)
        {
            return;
        }

        Drift = 0;
        long mismatch = 0;
        _change = _change == Unknown ? Unknown : 0;
        foreach (BandPath band in _bands)
        {
            WhitenerUpdate update = band.Whitening.Update;
            Drift = update.Drift > Drift ? update.Drift : Drift;
            _change = update.Change > _change ? update.Change : _change;
            if (Mode == AdaptationMode.On)
            {
                Score.Undo(update.ScoreChange);
                Task.Undo(update.TaskChange);
            }

            mismatch = update.Mismatch > mismatch ? update.Mismatch : mismatch;
        }

        if (mismatch > MismatchLimit && LearnsCovariance)
        {
            StartFastPhase();
        }
    }

    /// <summary>Learns from a hop whose window is valid.</summary>
    public void Learn()
    {
        if (LearnsCovariance)
        {
            _weight = FullWeight;
            long power = 0;
            foreach (BandPath band in _bands)
            {
                power += band.Whitening.Power;
            }

            _level += ((int)Fixed.Clamp(Fixed.Ln(power / _bands.Length, 12), LevelClip) - _level) / LevelHops;
        }

        if (CatchingUp)
        {
            StartFastPhase();
        }
        else if (!Frozen && (Mode & AdaptationMode.Bias) != 0)
        {
            long change = Mode == AdaptationMode.Bias ? Unknown : _change;
            long dayVariance = LeastDayVariance + ((change * change * DayVarianceGain) >> 16);
            Score.Learn(dayVariance);
            Task.Learn(dayVariance);
        }
    }

    /// <summary>
    /// Hands the last hop to the whiteners, if it is to be learned. It is apart from the decision, to shorten that frame.
    /// </summary>
    public void Weigh()
    {
        for (int b = 0; b < _bands.Length && _weight > 0; b++)
        {
            _bands[b].Whitening.Accept(_weight, _bands[b].Channels);
        }

        _weight = 0;
    }

    /// <summary>Starts the next job, if there is one: first a change in the lost channels, then an update that is due.</summary>
    public void Plan(long lost)
    {
        Whitening first = _bands[0].Whitening;
        if (first.Busy)
        {
            return;
        }

        if (lost != first.Active.Lost)
        {
            _weight = 0;
            foreach (BandPath band in _bands)
            {
                band.Whitening.BeginRebuild(lost);
            }
        }
        else if (LearnsCovariance && first.Pending >= _settings.UpdateHops << (_count < _settings.PriorHops << 10 ? 8 : 9))
        {
            // Updates come half as often once the count is four times the prior.
            // The count grows at half the pace of the data, so that a wrong start fades with the square of time.
            int pending = first.Pending;
            _count = (int)Fixed.Min(_count + (pending >> 1), _settings.MemoryHops << 8);
            foreach (BandPath band in _bands)
            {
                band.Whitening.BeginUpdate(((long)pending << 20) / _count);
            }
        }
    }

    public void Transfer(StateCodec codec)
    {
        Score.Transfer(codec);
        Task.Transfer(codec);
        Mode = (AdaptationMode)codec.Int((int)Mode);
        Frozen = codec.Bool(Frozen);
        _count = codec.Int(_count);
        Drift = codec.Int(Drift);
        _change = codec.Long(_change);
        _level = codec.Int(_level);
        _weight = codec.Int(_weight);
    }

    private void StartFastPhase()
    {
        _count = _settings.PriorHops << 8;
        Score.Reset();
        Task.Reset();
        _change = Unknown;
    }
}
