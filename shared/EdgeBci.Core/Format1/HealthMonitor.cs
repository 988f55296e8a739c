using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>Judges each hop: which electrodes are out, and whether the rest of the signal can be trusted.</summary>
internal sealed class HealthMonitor
{
    private const int One = ChannelHealth.One;

    // All channels at ten times their usual power: a knock or a step at the reference.
    private const int BurstRatio = 10 * One;

    // After this many hops a burst is taken for a lasting change, and followed fast.
    private const int BurstHops = 4;
    private const int MuscleHops = 60;
    private const int SlowBits = 5;
    private const int FastBits = 2;

    // In-band variance of a shorted input: under (0.15 uV)^2, in counts^2 Q8.
    private const long FlatVariance = 11530;

    public readonly ChannelHealth[] Channels;
    public readonly BridgeDetector Bridges;

    /// <summary>What the source has flagged in this hop.</summary>
    public long Railed, LeadOff;

    /// <summary>Bit c: channel c is out.</summary>
    public long Dropped;

    private readonly BandPath[] _bands;
    private int _burstHops;
    private long _typical;
    private int _followBits;

    public HealthMonitor(Format1Model model, BandPath[] bands)
    {
        _bands = bands;
        Bridges = new BridgeDetector(model);
        Channels = new ChannelHealth[model.ChannelCount];
        for (int c = 0; c < Channels.Length; c++)
        {
            long variance = 0;
            foreach (ModelBand band in model.Bands)
            {
                variance += band.Levels[c] * band.Levels[c];
            }

            long flat = Fixed.Min(FlatVariance, variance / 100) + 1;
            Channels[c] = new ChannelHealth(variance * model.PowerSamples, flat * model.PowerSamples);
        }
    }

    /// <summary>Whether fewer than half of the channels, or fewer than two, are left.</summary>
    public bool TooFew { get; private set; }

    /// <summary>Judges the hop that has just ended: <c>Ok</c>, <c>Spike</c> or <c>Muscle</c>.</summary>
    public SignalState Judge()
    {
        long typical = Measure();
        long[] samples = _bands[0].Samples;
        int left = 0, rough = 0;
        bool spike = typical > BurstRatio;
        ChannelHealth[] channels = Channels;
        int[] neighbours = Bridges.Neighbours;
        Dropped = 0;
        for (int c = channels.Length - 1; c >= 0; c--)
        {
            ChannelHealth channel = channels[c];
            channel.Judge(typical);
            if (channel.State == SignalState.Ok || channel.State == SignalState.Spike)
            {
                left++;
                spike |= channel.State == SignalState.Spike;
                rough += channel.Rough ? 1 : 0;
                continue;
            }

            Dropped |= 1L << c;
            channel.Compare((samples[c] ^ samples[neighbours[c]]) >= 0);
        }

        TooFew = left < 2 || 2 * left < Channels.Length;
        bool muscle = rough >= 2 && 4 * rough >= left;
        _burstHops = muscle || typical > BurstRatio ? _burstHops + (_burstHops < MuscleHops ? 1 : 0) : 0;
        _typical = typical;
        _followBits = TooFew ? 0 : _burstHops == 0 ? SlowBits : _burstHops >= (muscle ? MuscleHops : BurstHops) ? FastBits : 0;
        return muscle ? SignalState.Muscle : spike ? SignalState.Spike : SignalState.Ok;
    }

    /// <summary>
    /// Lets the usual levels follow the hop that was last judged. It is apart from judging, to shorten that frame.
    /// </summary>
    public void Follow()
    {
        if (_followBits > 0)
        {
            foreach (ChannelHealth channel in Channels)
            {
                channel.Follow(_typical, _followBits);
            }
        }

        _followBits = 0;
    }

    /// <summary>
    /// Gives each channel's state, and the hop's: that of an electrode which is out, until the filters are rid of it.
    /// </summary>
    public SignalState Report(SignalState[] states, long foldedOut, SignalState hop)
    {
        long inUse = hop == SignalState.Ok || hop == SignalState.Spike ? Dropped & ~foldedOut : 0;
        for (int c = states.Length - 1; c >= 0; c--)
        {
            states[c] = Channels[c].State;
            if (inUse != 0 && ((inUse >> c) & 1) != 0)
            {
                hop = states[c];
            }
        }

        return hop;
    }

    public void Transfer(StateCodec codec)
    {
        foreach (ChannelHealth channel in Channels)
        {
            channel.Transfer(codec);
        }

        Bridges.Transfer(codec);
        Railed = codec.Long(Railed);
        LeadOff = codec.Long(LeadOff);
        Dropped = codec.Long(Dropped);
        TooFew = codec.Bool(TooFew);
        _burstHops = codec.Int(_burstHops);
        _typical = codec.Long(_typical);
        _followBits = codec.Int(_followBits);
    }

    // Returns the harmonic mean of the sound channels' power ratios, which a few loud channels cannot raise.
    private long Measure()
    {
        ChannelHealth[] channels = Channels;
        BandPass[] first = _bands[0].Channels;
        long flagged = LeadOff | Railed | Bridges.Bridged, inverses = 0, sound = 0;
        for (int c = channels.Length - 1; c >= 0; c--)
        {
            long power = first[c].Energy;
            for (int b = _bands.Length - 1; b > 0; b--)
            {
                power += _bands[b].Channels[c].Energy;
            }

            long ratio = channels[c].Measure(power, first[c].Roughness, ((flagged >> c) & 1) == 0 ? SignalState.Ok : Flag(c));
            if (ratio > 0)
            {
                inverses += (1 << 30) / (ratio < One / 8 ? One / 8 : ratio);
                sound++;
            }
        }

        return sound == 0 ? One : (sound << 30) / inverses;
    }

    private SignalState Flag(int c) =>
        ((LeadOff >> c) & 1) != 0 ? SignalState.LeadOff : ((Railed >> c) & 1) != 0 ? SignalState.Railed : SignalState.Bridged;
}
