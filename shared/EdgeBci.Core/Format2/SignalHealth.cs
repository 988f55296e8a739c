using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>Judges each hop: which electrodes are out, and whether the rest of the signal can be trusted.</summary>
internal sealed class SignalHealth
{
    // Hops in which the filters still ring after a restart.
    private const int SettlingHops = 2;

    // All channels at ten times their usual energy: a knock, or a step at the reference.
    private const int BurstRatio = 10 * Electrode.One;

    // After so many hops, a burst or muscle is taken for a lasting change, and the usual levels follow it fast.
    private const int BurstHops = 4, MuscleHops = 60, SlowBits = 5, FastBits = 2;

    // Variances in the band, counts^2 Q8: of a shorted input, (0.15 uV)^2, and of one that does not move at all.
    private const long FlatVariance = 11530, DeadVariance = 16;

    // Hum is too strong from 8 mV rms, where a clock that is 1% off lets as much through as there is EEG. The change over half
    // a period is twice the hum, in counts. A step is as large, but unlike hum it fills the band too.
    private const long MostHumChange = 2 * 358_000, HumOverBand = 100;

    /// <summary>Bit c: channel c is out.</summary>
    public long Lost;

    private readonly Format2Model _model;
    private readonly Workspace _work;
    private readonly Electrode[] _electrodes;
    private readonly BridgeCheck _bridges;
    private readonly int[] _neighbours; // each channel's most alike channel in the calibration
    private readonly int[] _secondDifference = [1 << 24, -2 << 24, 1 << 24];
    private readonly int[] _correlation;
    private readonly long[] _roots, _roughness, _hum;
    private readonly int _width;
    private int _settling, _burstHops, _warmUpHops;

    /// <param name="dimensions">Those that the calibration fills in the health band, Q16.</param>
    public SignalHealth(Format2Model model, Workspace work, int dimensions)
    {
        BandConstants band = model.Bands[model.HealthBand];
        _model = model;
        _work = work;
        _width = model.Width;
        _bridges = new BridgeCheck(model, band);
        Wearer = new WearerCheck(model, band);
        Fit = new FitCheck(model, band, work.Root, dimensions < (model.ChannelCount << 16) - (Fixed.OneQ16 / 2));
        _electrodes = new Electrode[model.ChannelCount];
        _neighbours = new int[model.ChannelCount];
        _correlation = new int[_width * _width];
        _roots = new long[_width];
        _roughness = new long[_width];
        _hum = new long[_width];
        _warmUpHops = model.WarmUpHops;
        for (int c = 0; c < _electrodes.Length; c++)
        {
            long usual = band.UsualEnergy(c, model.HopSamples);
            _electrodes[c] = new Electrode(usual, Fixed.Min(FlatVariance * model.HopSamples, usual / 100) + 1);
            int best = c == 0 ? 1 : 0;
            for (int other = 0; other < _electrodes.Length; other++)
            {
                best = other != c && band.Correlation[(c * _width) + other] > band.Correlation[(c * _width) + best]
                    ? other : best;
            }

            _neighbours[c] = best;
        }
    }

    public WearerCheck Wearer { get; }

    public FitCheck Fit { get; }

    /// <summary>A channel's state. Two that seem to be swapped are <c>Mismatch</c>.</summary>
    public SignalState StateOf(int channel) =>
        _electrodes[channel].State == SignalState.Ok && ((Fit.Swapped >> channel) & 1) != 0
            ? SignalState.Mismatch
            : _electrodes[channel].State;

    /// <param name="samples">The hop in the model's health band.</param>
    public SignalState Judge(HopBuffer hop, int[] samples)
    {
        if (hop.RestartedAt >= 0)
        {
            _settling = SettlingHops + (2 * hop.RestartedAt < _model.HopFrames ? 0 : 1);
        }

        if (hop.HasGap)
        {
            return SignalState.Gap;
        }

        if (_settling > 0)
        {
            _settling--;
            return SignalState.Settling;
        }

        long measurable = Measure(hop, samples);
        _model.Kernels.Correlate(_work.Products, measurable, _roots, _correlation);
        _bridges.Check(_work.Products, measurable);
        long typical = TypicalRatio(hop);
        SignalState state = JudgeElectrodes(typical, out long sound);

        // With most electrodes at fault, the wearer is looked for on all of them: noise in the air may be of any size.
        Wearer.Check(_correlation, IsEnough(sound) ? sound & measurable : measurable);
        if (Wearer.IsAbsent && IsEnough(measurable) && state != SignalState.Mains)
        {
            return SignalState.NoWearer;
        }

        FollowLevels(state, typical);
        if (state == SignalState.Ok && Wearer.IsSure && _model.WarmUpHops == 0 && (sound & ~measurable) == 0)
        {
            if (sound != measurable)
            {
                _model.Kernels.Correlate(_work.Products, sound, _roots, _correlation);
            }

            Fit.Add(_correlation, sound);
        }

        return hop.WrongRate ? SignalState.WrongRate : state == SignalState.Ok && Fit.Fails ? SignalState.Mismatch : state;
    }

    public void Transfer(StateCodec codec)
    {
        foreach (Electrode electrode in _electrodes)
        {
            electrode.Transfer(codec);
        }

        _bridges.Transfer(codec);
        Wearer.Transfer(codec);
        Fit.Transfer(codec);
        Lost = codec.Long(Lost);
        _settling = codec.Int(_settling);
        _burstHops = codec.Int(_burstHops);
        _warmUpHops = codec.Int(_warmUpHops);
    }

    /// <summary>Whether these are at least half of the channels, and at least two.</summary>
    public bool IsEnough(long channels)
    {
        int count = 0;
        for (; channels != 0; channels &= channels - 1)
        {
            count++;
        }

        return count >= 2 && 2 * count >= _electrodes.Length;
    }

    // Takes the hop's sums, and returns the channels whose correlations mean something.
    private long Measure(HopBuffer hop, int[] samples)
    {
        BlockKernels kernels = _model.Kernels;
        hop.MeasureHum(_work.Block);
        kernels.SumSquares(_work.Block, _hum, _model.Hop, _width);
        kernels.Fir(hop.Samples, 3, 2, _secondDifference, _work.Block, _model.HopSamples - 1, _width, BlockKernels.SampleLimit);
        kernels.SumSquares(_work.Block, _roughness, _model.HopSamples - 1, _width);
        kernels.SumProducts(samples, _work.Products, _model.HopSamples, _width, _width);
        long measurable = 0;
        for (int c = 0; c < _electrodes.Length; c++)
        {
            long energy = _work.Products[(c * _width) + c];
            measurable |= energy > DeadVariance * _model.HopSamples && energy <= Correlations.MostEnergy ? 1L << c : 0;
        }

        return measurable & ~(hop.Railed | hop.LeadOff);
    }

    // The harmonic mean of the sound channels' energy ratios, which a few loud channels cannot raise.
    private long TypicalRatio(HopBuffer hop)
    {
        long inverses = 0, sound = 0, mostHum = MostHumChange * MostHumChange * _model.Hop;
        for (int c = 0; c < _electrodes.Length; c++)
        {
            long energy = _work.Products[(c * _width) + c];
            SignalState flagged = ((hop.LeadOff >> c) & 1) != 0 ? SignalState.LeadOff
                : _hum[c] > mostHum && _hum[c] / HumOverBand > energy >> 5 ? SignalState.Mains
                : ((hop.Railed >> c) & 1) != 0 ? SignalState.Railed
                : ((_bridges.Bridged >> c) & 1) != 0 ? SignalState.Bridged
                : SignalState.Ok;
            long ratio = _electrodes[c].Measure(energy, _roughness[c], flagged);
            if (ratio > 0)
            {
                inverses += (1 << 30) / Fixed.Max(ratio, Electrode.One / 8);
                sound++;
            }
        }

        return sound == 0 ? Electrode.One : (sound << 30) / inverses;
    }

    private SignalState JudgeElectrodes(long typical, out long sound)
    {
        int left = 0, rough = 0, humming = 0;
        Lost = sound = 0;
        for (int c = 0; c < _electrodes.Length; c++)
        {
            Electrode electrode = _electrodes[c];
            electrode.Judge(typical);
            if (electrode.InUse)
            {
                left++;
                rough += electrode.Rough ? 1 : 0;
                sound |= electrode.State == SignalState.Ok ? 1L << c : 0;
                continue;
            }

            Lost |= 1L << c;
            humming += electrode.State == SignalState.Mains ? 1 : 0;
            electrode.Compare(_correlation[(c * _width) + _neighbours[c]] > Correlations.One / 3);
        }

        long inUse = _model.AllChannels & ~Lost;
        return !IsEnough(inUse) ? (2 * humming >= _electrodes.Length - left ? SignalState.Mains : SignalState.TooFewChannels)
            : rough >= 2 && 4 * rough >= left ? SignalState.Muscle
            : sound != inUse || typical > BurstRatio ? SignalState.Spike
            : SignalState.Ok;
    }

    private void FollowLevels(SignalState state, long typical)
    {
        bool muscle = state == SignalState.Muscle;
        _burstHops = muscle || typical > BurstRatio ? (int)Fixed.Min(_burstHops + 1, MuscleHops) : 0;
        bool fast = _warmUpHops > 0 || _burstHops >= (muscle ? MuscleHops : BurstHops);
        if (state == SignalState.TooFewChannels || state == SignalState.Mains || (_burstHops > 0 && !fast))
        {
            return;
        }

        _warmUpHops -= _warmUpHops > 0 ? 1 : 0;
        foreach (Electrode electrode in _electrodes)
        {
            electrode.Follow(typical, fast ? FastBits : SlowBits);
        }
    }
}
