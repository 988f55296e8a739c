using EdgeBci.Models.Design;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Core.Tests.Reference;

/// <summary>
/// Format 2's scores and adaptation in double precision, from the equations of docs/reference/format-2.md, for a calibrated model
/// before it is quantised. It shares no code with the runtime, and takes nothing from it but the verdicts on health.
/// </summary>
internal sealed class Format2Reference
{
    private const double PriorHops = 24, BiasPriors = 3, MemoryHops = 4800;

    private readonly ModelDesign _design;
    private readonly Format2ReferenceBand[] _bands;
    private readonly Format2ReferenceBand _widest;
    private readonly LinearReadout[] _readouts;
    private readonly double[] _recent, _mean, _shift, _whitened;
    private readonly double _prior;
    private readonly int _classes, _channels;
    private double _count, _biasCount, _waiting, _level, _change;
    private int _waitingHops;
    private long _lost;

    private Format2Reference(ModelDesign design)
    {
        (_design, _classes, _channels) = (design, design.Classes.Count, design.Channels.Count);
        _bands = [.. design.Bands.Select(band => new Format2ReferenceBand(band, design.LogFeatures))];
        _widest = _bands[design.Bands.Index().MaxBy(band => PassBand.Of(band.Item).Width).Index];
        _readouts = [.. design.Classes, design.Task ?? design.Score.Times(0)];
        (_recent, _mean, _shift, _whitened) =
            (new double[_classes], new double[_classes + 1], new double[_classes + 1], new double[_classes]);
        _count = _prior = Math.Floor(PriorHops * Math.Max(16, _channels) / 16);
        _biasCount = BiasPriors * _prior;
    }

    /// <summary>For each hop, a score for each class and then the task score. They count if the hop is sound.</summary>
    public static IEnumerable<double[]> Scores(ModelDesign design, IEnumerable<Frame> frames, IEnumerable<Health> verdicts)
    {
        var reference = new Format2Reference(design);
        return Format2ReferenceFrontEnd.Hops(design, frames).Zip(verdicts, reference.Decide);
    }

    private double[] Decide(Matrix<double>[] samples, Health health)
    {
        int left = _channels - (int)long.PopCount(health.Lost);
        if (health.Lost != _lost && left >= 2 && 2 * left >= _channels)
        {
            _lost = health.Lost;
            Update();
        }

        double[] features = [.. _bands.SelectMany((band, b) => band.Measure(samples[b]))];
        double[] unshifted = [.. _readouts.Select(readout => Weigh(readout, features) + readout.Bias)];
        double[] scores = [.. unshifted.Select((score, k) => Limit(score - _shift[k], 5, k))];
        if (health.Sound && health.Worn)
        {
            Learn(samples, unshifted);
        }

        return scores;
    }

    private void Learn(Matrix<double>[] samples, double[] unshifted)
    {
        for (int k = 0; k < _classes; k++)
        {
            _recent[k] += (Limit(unshifted[k] - _shift[k] - _readouts[k].Mean, 2, k) - _recent[k]) / 6;
        }

        double lean = _recent.Where((_, k) => k != RestClass.Of(_design.ClassNames)).Max() - _recent.Min();
        double weight = 1.6 * Math.Max(0.2, 1 - (1.5 * lean));
        _level += (Math.Clamp(Math.Log(_bands.Average(band => band.Power)), -1.5, 1.5) - _level) / 16;
        bool catchingUp = Math.Abs(_level) > Math.Log(2);
        foreach ((int b, Format2ReferenceBand band) in _bands.Index())
        {
            band.Wait(samples[b], weight);
        }

        _waiting += weight;
        _count = Math.Min(catchingUp ? _prior / 2 : _count + (weight / 2), MemoryHops);
        if (++_waitingHops >= Math.Max(4 * Math.Ceiling(_channels / 16.0), Math.Min(Math.Floor(_count / 16), 32)))
        {
            if (_waitingHops >= 8 && _widest.Unevenness > Math.Log(1.6))
            {
                _count = Math.Min(_count, _prior);
                _biasCount = Math.Min(_biasCount, BiasPriors * _count);
            }

            Update();
        }

        _biasCount = catchingUp ? BiasPriors * _prior : Math.Min(_biasCount + weight, MemoryHops);
        double use = Math.Pow(1.6 * _design.ScoreReach, 2) + (5 / _count);
        double day = 0.002 + (4 * Math.Pow(Math.Min(_change, 16), 2));
        for (int k = 0; k <= _classes && !catchingUp; k++)
        {
            double step = Limit(unshifted[k] - _readouts[k].Mean - _mean[k], 2, k) * (k < _classes ? weight : 1) / _biasCount;
            _mean[k] = Limit(_mean[k] + step, 4, k);
            _shift[k] = _mean[k] - (k < _classes ? Limit((_whitened[k] + _mean[k]) * use / (use + day), 1, k) : 0);
        }
    }

    private void Update()
    {
        (double Spread, double[] Moves)[] changes =
            [.. _bands.Select(band => band.Update(_waiting, Math.Max(_count, _waiting), _lost))];
        (_waiting, _waitingHops, _change) = (0, 0, changes.Average(change => change.Spread));
        for (int k = 0; k < _classes; k++)
        {
            _whitened[k] = Weigh(_readouts[k], changes.SelectMany(change => change.Moves));
        }
    }

    private static double Weigh(LinearReadout readout, IEnumerable<double> features) =>
        readout.Weights.Zip(features, (weight, feature) => weight * feature).Sum();

    private double Limit(double value, int spreads, int k) =>
        Math.Clamp(value, -spreads * _readouts[k].Spread, spreads * _readouts[k].Spread);

    /// <param name="Sound">Whether the window has a score.</param>
    /// <param name="Worn">Whether there is surely a wearer.</param>
    /// <param name="Lost">Bit c: channel c is out.</param>
    public readonly record struct Health(bool Sound, bool Worn, long Lost);
}
