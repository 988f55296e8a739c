using System;

namespace EdgeBci.Core;

/// <summary>One band of the signal path: band-pass, projection, power per hop, and the features of a window.</summary>
internal sealed class BandPath
{
    /// <summary>The largest whitened or projected sample: 16,384 standard deviations, in Q12.</summary>
    public const long ProjectedLimit = 1 << 26;

    // A plain variance counts as at most 64 times the usual one, Q16.
    private const long VarianceLimit = 64 << 16;

    public readonly BandPass[] Channels;

    /// <summary>The newest band-passed samples, counts Q4.</summary>
    public readonly long[] Samples;

    /// <summary>The last window's features, Q16: near 0 (or 1, for plain variances) at the usual level.</summary>
    public readonly long[] Features;

    public readonly Whitening Whitening;

    private readonly Model _model;
    private readonly ModelBand _band;
    private readonly long[] _projected;
    private readonly long[] _energy;
    private readonly long[] _previousEnergy;
    private long _saturations;

    public BandPath(Model model, ModelBand band)
    {
        _model = model;
        _band = band;
        Channels = new BandPass[model.ChannelCount];
        for (int c = 0; c < Channels.Length; c++)
        {
            Channels[c] = new BandPass(band);
        }

        Samples = new long[model.ChannelCount];
        Whitening = new Whitening(model, band);
        Features = new long[band.Filters.Length];
        _projected = new long[band.Filters.Length];
        _energy = new long[band.Filters.Length];
        _previousEnergy = new long[band.Filters.Length];
    }

    public long Saturations
    {
        get
        {
            long total = _saturations;
            foreach (BandPass channel in Channels)
            {
                total += channel.Saturations;
            }

            return total;
        }
    }

    public void Prime(int[] input)
    {
        for (int c = 0; c < Channels.Length; c++)
        {
            Channels[c].Prime(input[c]);
        }
    }

    public void Filter(int[] input)
    {
        BandPass[] channels = Channels;
        for (int c = channels.Length - 1; c >= 0; c--)
        {
            channels[c].Step(input[c]);
        }
    }

    /// <summary>Adds the newest sample's projections to the hop's energy (Q24; at most 64 terms of 2^52).</summary>
    public void Project()
    {
        BandPass[] channels = Channels;
        long[] samples = Samples, projected = _projected, energy = _energy;
        for (int c = channels.Length - 1; c >= 0; c--)
        {
            samples[c] = channels[c].Sample();
        }

        _saturations += Fixed.Multiply(Whitening.Active.Filters, samples, projected, _band.Shift, ProjectedLimit);
        for (int k = projected.Length - 1; k >= 0; k--)
        {
            long value = projected[k];
            energy[k] += value * value;
        }
    }

    /// <summary>Ends a hop, and adds this band's part of both read-outs (Q32) over the last two hops.</summary>
    public void EndHop(Readout score, Readout task)
    {
        Projection active = Whitening.Active;
        int samples = _model.PowerSamples * 2;
        for (int k = 0; k < _energy.Length; k++)
        {
            long variance = (_energy[k] + _previousEnergy[k]) / samples;

            // A filter that has lost a share of its variance with an electrode is given its usual level, and less say.
            long feature = _model.LogFeatures
                ? (active.Kept[k] * (Fixed.Ln(variance, 24) - active.LnKept[k])) >> 16
                : Fixed.Min(variance >> 8, VarianceLimit) + Fixed.OneQ16 - active.Kept[k];
            Features[k] = feature;
            score.Sum += feature * _band.Weights[k];
            task.Sum += feature * _band.TaskWeights[k];
        }

        Array.Copy(_energy, _previousEnergy, _energy.Length);
        Array.Clear(_energy, 0, _energy.Length);
    }

    public void Transfer(StateCodec codec)
    {
        foreach (BandPass channel in Channels)
        {
            channel.Transfer(codec);
        }

        codec.Narrow(Samples);
        codec.Longs(_energy);
        codec.Longs(_previousEnergy);
        _saturations = codec.Long(_saturations);
        Whitening.Transfer(codec);
    }
}
