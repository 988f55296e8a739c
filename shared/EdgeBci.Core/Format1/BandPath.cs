using System;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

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

    public long Saturations;

    private readonly Format1Model _model;
    private readonly ModelBand _band;
    private readonly long[] _projected;
    private readonly long[] _energy;
    private readonly long[] _previousEnergy;

    public BandPath(Format1Model model, ModelBand band)
    {
        _model = model;
        _band = band;
        Channels = new BandPass[model.ChannelCount];
        for (int c = 0; c < Channels.Length; c++)
        {
            Channels[c] = new BandPass();
        }

        Samples = new long[model.ChannelCount];
        Whitening = new Whitening(model, band);
        Features = new long[band.Filters.Length];
        _projected = new long[band.Filters.Length];
        _energy = new long[band.Filters.Length];
        _previousEnergy = new long[band.Filters.Length];
    }

    public void Prime(int[] input)
    {
        for (int c = 0; c < Channels.Length; c++)
        {
            Channels[c].Prime(input[c]);
        }
    }

    public void Filter(int[][] taps) => Saturations += BandPass.Tick(Channels, _band, taps, Samples);

    /// <summary>Adds the newest sample's projections to the hop's energy (Q24; at most 32 terms of 2^52).</summary>
    public void Project()
    {
        long[] projected = _projected, energy = _energy;
        Saturations += Rows.Multiply(Whitening.Active.Filters, Samples, projected, _band.Shift, ProjectedLimit);
        for (int k = projected.Length - 1; k >= 0; k--)
        {
            long value = projected[k];
            energy[k] += value * value;
        }
    }

    /// <summary>Ends a hop, and adds this band's part of both read-outs (Q32) over the last two hops.</summary>
    public void EndHop(Readout score, Readout task)
    {
        long[] kept = Whitening.Active.Kept, lnKept = Whitening.Active.LnKept, energy = _energy, previous = _previousEnergy;
        long[] weights = _band.Weights, taskWeights = _band.TaskWeights;
        long samples = _model.PowerSamples * 2, scoreSum = 0, taskSum = 0;
        for (int k = energy.Length - 1; k >= 0; k--)
        {
            long variance = (energy[k] + previous[k]) / samples;

            // A filter that has lost a share of its variance with an electrode is given its usual level, and less say.
            long feature = _model.LogFeatures
                ? (kept[k] * (Fixed.Ln(variance, 24) - lnKept[k])) >> 16
                : Fixed.Min(variance >> 8, VarianceLimit) + Fixed.OneQ16 - kept[k];
            Features[k] = feature;
            scoreSum += feature * weights[k];
            taskSum += feature * taskWeights[k];
        }

        score.Sum += scoreSum;
        task.Sum += taskSum;
        Array.Copy(_energy, _previousEnergy, _energy.Length);
        Array.Clear(_energy, 0, _energy.Length);
    }

    /// <summary>Closes the sums of a hop that has been judged.</summary>
    public void EndSums()
    {
        foreach (BandPass channel in Channels)
        {
            channel.LastEnergy = channel.Energy;
            channel.Energy = channel.Roughness = 0;
        }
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
        Saturations = codec.Long(Saturations);
        Whitening.Transfer(codec);
    }
}
