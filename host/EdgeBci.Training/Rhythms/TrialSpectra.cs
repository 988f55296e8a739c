using System.Numerics.Tensors;
using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Recordings.Spectra;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Rhythms;

/// <summary>One trial's power in decibels. It is NaN where the signal was lost, railed or flat.</summary>
/// <param name="Spectrum">[channel][hertz], over the interval, against 1 uV^2/Hz.</param>
/// <param name="Course">[channel][step], in the model's band, at <see cref="TrialSpectra.Times"/>.</param>
internal sealed record TrialSpectrum(int Label, double[][] Spectrum, double[][] Course);

/// <summary>
/// The spectra of a session's trials, with no model. Each run is brought to the session's mean level, since gains change.
/// </summary>
internal sealed class TrialSpectra
{
    public const int LowestHertz = 2;

    private const double StepSeconds = 0.25;
    private const double MarginSeconds = 2;
    private const double HalfWindowSeconds = 0.5;

    private readonly ModelDesign _design;
    private readonly Periodogram _periodogram;
    private readonly Laplacian _laplacian;
    private readonly List<TrialSpectrum> _trials;

    public TrialSpectra(IEnumerable<ReplayRun> runs, ModelDesign design)
    {
        _design = design;
        _periodogram = new Periodogram(design.Schedule.Rate, topHertz: 45);
        double first = Math.Min(0, design.Interval.Start) - MarginSeconds;
        double last = Math.Max(0, design.Interval.End) + MarginSeconds;
        Times = [.. Enumerable.Range(0, (int)((last - first) / StepSeconds) + 1).Select(step => first + (step * StepSeconds))];
        _laplacian = new Laplacian(design.Channels);
        List<TrialSpectrum>[] byRun = [.. runs.Select(Measure)];
        _trials = [.. byRun.SelectMany(trials => trials)];
        Level(byRun);
    }

    /// <summary>Whether the channels are taken against their neighbours, rather than as recorded.</summary>
    public bool IsLaplacian => _laplacian.Applies;

    public IReadOnlyList<string> Channels => _design.Channels;

    public IReadOnlyList<TrialSpectrum> Trials => _trials;

    /// <summary>Seconds from the cue to the middle of each window.</summary>
    public IReadOnlyList<double> Times { get; }

    public IEnumerable<int> Frequencies => Enumerable.Range(LowestHertz, _periodogram.Bins - LowestHertz);

    public (int Low, int High) Band => (
        Math.Clamp((int)Math.Round(_design.Bands.Min(band => band.LowHz)), 1, _periodogram.Bins - 1),
        Math.Clamp((int)Math.Round(_design.Bands.Max(band => band.HighHz)), 1, _periodogram.Bins - 1));

    public double Mean(int label, Func<TrialSpectrum, double> value) =>
        _trials.Where(trial => trial.Label == label).Select(value).Where(double.IsFinite).Mean();

    /// <summary>The squared correlation with being of one class, positive where that class has more than the others.</summary>
    public double SignedRSquared(int label, Func<TrialSpectrum, double> value)
    {
        (double Value, double Label)[] pairs = [.. _trials.Select(trial => (value(trial), trial.Label == label ? 1.0 : 0))
            .Where(pair => double.IsFinite(pair.Item1))];
        double r = pairs.Length < 4 ? 0 : Correlation.Pearson(pairs.Select(pair => pair.Value), pairs.Select(pair => pair.Label));
        return double.IsFinite(r) ? r * Math.Abs(r) : 0;
    }

    /// <summary>[channel][frequency from <see cref="LowestHertz"/>].</summary>
    public double[][] SignedRSquaredMap(int label) =>
        [.. Channels.Select((_, channel) =>
            Frequencies.Select(hertz => SignedRSquared(label, trial => trial.Spectrum[channel][hertz])).ToArray())];

    private static double Decibels(double power) => power > 0 ? 10 * Math.Log10(power) : double.NaN;

    private void Level(List<TrialSpectrum>[] byRun)
    {
        for (int channel = 0; channel < Channels.Count; channel++)
        {
            double LevelOf(List<TrialSpectrum> trials) =>
                trials.SelectMany(trial => trial.Course[channel]).Where(double.IsFinite).Median();
            double session = LevelOf(_trials);
            foreach (List<TrialSpectrum> run in byRun)
            {
                double change = session - LevelOf(run);
                foreach (double[] decibels in
                    run.SelectMany(trial => (double[][])[trial.Course[channel], trial.Spectrum[channel]]))
                {
                    TensorPrimitives.Add(decibels, change, decibels);
                }
            }
        }
    }

    private List<TrialSpectrum> Measure(ReplayRun run)
    {
        List<TrialSpectrum> trials = [];
        double rate = _design.Schedule.Rate;
        var recent = new RecentFrames(Channels.Count, (int)((Times[^1] - Times[0] + 2) * rate));
        var waiting = new Queue<TimedCue>(run.Cues.OrderBy(cue => cue.Onset));
        foreach (Frame frame in run.Frames.TakeWhile(_ => waiting.Count > 0))
        {
            recent.Add(frame);
            while (waiting.TryPeek(out TimedCue cue) && recent.Count > (cue.Onset + Times[^1] + HalfWindowSeconds) * rate + 1)
            {
                trials.Add(Measure(waiting.Dequeue(), recent));
            }
        }

        return [.. trials, .. waiting
            .Where(cue => (cue.Onset + _design.Interval.End) * rate <= recent.Count).Select(cue => Measure(cue, recent))];
    }

    private TrialSpectrum Measure(TimedCue cue, RecentFrames recent)
    {
        (double start, double end) = _design.Interval;
        (int low, int high) = Band;
        double middle = (start + end) / 2, reach = Math.Max(((end - start) / 2) - HalfWindowSeconds, StepSeconds / 2) + 1e-9;
        float[]?[][] powers = [.. Times.Select(time =>
            Powers(recent, (long)Math.Round((cue.Onset + time - HalfWindowSeconds) * _design.Schedule.Rate)))];
        var trial = new TrialSpectrum(cue.Label, new double[Channels.Count][], new double[Channels.Count][]);
        for (int channel = 0; channel < Channels.Count; channel++)
        {
            float[]?[] windows = [.. powers.Select(step => step[channel])];
            float[][] inside = [.. windows.Where((_, step) => Math.Abs(Times[step] - middle) <= reach).OfType<float[]>()];
            trial.Course[channel] = [.. windows.Select(power => Decibels(power?[low..(high + 1)].Sum() ?? 0))];
            trial.Spectrum[channel] = [.. Enumerable.Range(0, _periodogram.Bins).Select(hertz =>
                Decibels(inside.Sum(power => power[hertz]) / inside.Length))];
        }

        return trial;
    }

    /// <summary>Each channel's spectrum in one window, or null where it is not sound.</summary>
    private float[]?[] Powers(RecentFrames recent, long first)
    {
        float[]? Read(int channel) => new float[_periodogram.Length] is var window
            && recent.Holds(first, window.Length) && recent.Read(channel, first, window) && window.AsSpan().ContainsAnyExcept(0)
            ? window
            : null;

        return [.. _laplacian.Of([.. Channels.Select((_, channel) => Read(channel))])
            .Select(window => window is null ? null : _periodogram.Of(window))];
    }
}
