using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>
/// Keeps one band's projection up to date. It samples the whitened signal, learns from a hop only once the health checks have
/// passed it, and spreads each update over <see cref="JobHops"/> hops, at whose end the update takes effect.
/// </summary>
internal sealed class Whitening
{
    public const int JobHops = 2;

    // A hop counts as at most twice the usual whitened power, Q12.
    private const long PowerCap = 2 << 12;

    public Projection Active;

    /// <summary>Whether slices of an update remain.</summary>
    public bool Working;

    /// <summary>The last hop's whitened power, Q12: 1 when the whitener fits the day.</summary>
    public long Power;

    private readonly Format1Model _model;
    private readonly ModelBand _band;
    private readonly WhitenerUpdate _update;
    private readonly ProjectionBuilder _builder;
    private readonly Projection _calibration;
    private readonly long[][] _whitened; // this hop's samples and, until each is replaced, the last hop's; Q12
    private readonly long[] _heldLevels;
    private readonly int _updateSlices;
    private readonly int _slices;
    private readonly int _slicesPerSlot;
    private Projection _next;
    private CovarianceSums _sums;
    private long _energy;
    private long _heldScale;
    private int _heldWeight;
    private int _slice;
    private int _jobHopsLeft;

    public Whitening(Format1Model model, ModelBand band)
    {
        int channels = model.ChannelCount, filters = band.Filters.Length;
        _model = model;
        _band = band;
        _update = new WhitenerUpdate(model, band);
        _builder = new ProjectionBuilder(band, _update.Columns);
        _sums = new CovarianceSums(channels, band.Rank);
        _whitened = Rows.Matrix(model.CovarianceSamples, band.Rank);
        _heldLevels = new long[channels];
        Active = new Projection(channels, band.Rank, filters);
        _next = new Projection(channels, band.Rank, filters);
        _calibration = new Projection(channels, band.Rank, filters);
        _updateSlices = _update.Slices;
        _slices = _updateSlices + _builder.Slices;

        // Three slots a tick, less the last tick's and those that sample or check.
        int slots = JobHops * ((3 * (model.PowerSamples - 1)) - model.CovarianceSamples - 2);
        _slicesPerSlot = (_slices + slots - 1) / slots;
        _update.Reset();
        for (int slice = 0; slice < _builder.Slices; slice++)
        {
            _builder.Run(slice, _calibration);
        }

        Reset();
    }

    public WhitenerUpdate Update => _update;

    public bool Busy => _jobHopsLeft > 0;

    /// <summary>The weight of the hops that wait for an update, Q8.</summary>
    public int Pending => _sums.Weight;

    public void Reset()
    {
        _update.Reset();
        Active.CopyFrom(_calibration);
        _builder.Begin(Active);
        Working = false;
        _jobHopsLeft = 0;
        _update.Sums.Clear();
        Forget();
    }

    /// <summary>Drops what has been sampled and not yet learned.</summary>
    public void Forget()
    {
        _sums.Clear();
        _heldWeight = 0;
    }

    /// <summary>Learns from one sample of the last hop, and puts one of this hop in its place.</summary>
    public void Sample(int index, long[] samples)
    {
        long[] z = _whitened[index];
        if (_heldWeight > 0)
        {
            _sums.Add(z, _heldScale);
        }

        Rows.Multiply(Active.Whitener, samples, z, _band.Shift, BandPath.ProjectedLimit);
        _energy += Rows.SumOfSquares(z) >> 12;
    }

    /// <summary>Does a share of the update.</summary>
    public void Work()
    {
        for (int done = 0; done < _slicesPerSlot && Working; done++)
        {
            RunSlice();
        }
    }

    /// <summary>Closes the hop's sums. True if a finished job has taken effect.</summary>
    public bool EndHop()
    {
        Power = _energy / (_whitened.Length * (Active.Rank < 1 ? 1 : Active.Rank));
        _energy = 0;
        if (_heldWeight > 0)
        {
            long[] levels = _sums.Levels, held = _heldLevels;
            for (int c = held.Length - 1; c >= 0; c--)
            {
                levels[c] += held[c];
            }

            _sums.Weight += _heldWeight;
            _heldWeight = 0;
        }

        if (_jobHopsLeft == 0 || --_jobHopsLeft > 0)
        {
            return false;
        }

        while (Working)
        {
            RunSlice();
        }

        Projection old = Active;
        Active = _next;
        _next = old;
        return true;
    }

    /// <summary>Learns from the hop that has just ended, with a weight in Q8.</summary>
    public void Accept(int weight, BandPass[] channels)
    {
        _heldWeight = weight;
        _heldScale = ((long)weight << 8) * PowerCap / Fixed.Max(Power, PowerCap);
        long[] levels = _update.Levels;
        for (int c = levels.Length - 1; c >= 0; c--)
        {
            long level = levels[c] >> 8;
            long usual = ((level * level * _model.PowerSamples) >> 6) + 1;
            long ratio = (channels[c].LastEnergy << 6) / usual;
            _heldLevels[c] = Fixed.Min((Fixed.Min(ratio, 1 << 30) * _heldScale) >> 16, 32 << 12);
        }
    }

    /// <summary>Starts an update that gives the pending hops this share (Q20) of the running mean.</summary>
    public void BeginUpdate(long rate)
    {
        CovarianceSums spare = _update.Sums;
        _update.Sums = _sums;
        _update.Rate = rate;
        _update.Lost = Active.Lost;
        _sums = spare;
        Begin(0, Active.Lost);
    }

    /// <summary>Starts a projection without these channels.</summary>
    public void BeginRebuild(long lost)
    {
        Forget();
        _update.ScoreChange = _update.TaskChange = 0;
        Begin(_updateSlices, lost);
    }

    public void Transfer(StateCodec codec)
    {
        Active.Transfer(codec);
        _next.Transfer(codec);
        _update.Transfer(codec);
        _sums.Transfer(codec);
        _builder.Transfer(codec);
        codec.Narrow(_whitened);
        codec.Narrow(_heldLevels);
        Power = codec.Long(Power);
        _energy = codec.Long(_energy);
        _heldScale = codec.Long(_heldScale);
        _heldWeight = codec.Int(_heldWeight);
        _slice = codec.Int(_slice);
        Working = codec.Bool(Working);
        _jobHopsLeft = codec.Int(_jobHopsLeft);
    }

    private void Begin(int slice, long lost)
    {
        _slice = slice;
        Working = true;
        _next.Lost = lost;
        _jobHopsLeft = JobHops;
    }

    private void RunSlice()
    {
        int slice = _slice++;
        Working = _slice < _slices;
        if (slice < _updateSlices)
        {
            _update.Run(slice, _builder.Keep);
        }
        else
        {
            _builder.Run(slice - _updateSlices, _next);
        }
    }
}
