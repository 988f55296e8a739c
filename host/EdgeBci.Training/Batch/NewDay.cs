using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Sessions;
using EdgeBci.Training.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Batch;

/// <summary>Unlabelled signal as a model sees it. Cues give the times of its trials, and never their classes.</summary>
internal sealed class NewDay
{
    private const double FewestSeconds = 20;
    private const int FewestCues = 4;

    // A trial counts as at most this many times the new day's usual whitened power.
    private const double Cap = 2;

    private readonly IReadOnlyList<(Run Run, int[] Hops)> _sound;

    /// <exception cref="InputException">There is too little sound signal.</exception>
    public NewDay(ModelDesign model, CalibrationMemory? memory, IReadOnlyList<Stretch> stretches)
    {
        Model = model;
        _sound = [.. stretches.Select(stretch => (stretch.Run, stretch.Run.UsableHops(stretch.Hops)))];
        Seconds = _sound.Sum(own => own.Hops.Length) * model.Schedule.HopSeconds;
        Stretch[] cued = Sound(stretches, AtCues);
        HasCues = cued.Length >= FewestCues;
        Trials = HasCues ? cued : Sound(stretches, Tiles);
        if (Seconds < FewestSeconds || Trials.Count < 2)
        {
            throw new InputException(
                $"Only {Numbers.Show(Math.Floor(Seconds))} s of the new signal is free of gaps and of railed or flat channels. "
                + $"Adapting needs {FewestSeconds} s in stretches of a trial's length, and a few minutes is better.");
        }

        WindowFeatures windows = Windows([.. model.Bands.Select(band => band.Filters.Times(band.Whitener))], model.LogFeatures);
        var readout = new Lda(model.Score.Weights, model.Score.Bias);
        int[] guesses = [.. Trials.Select(trial => readout.Score(windows.MeanOver(trial.Run, trial.Hops)) > 0 ? 1 : 0)];
        BandShift[] bands = [.. model.Bands.Select(band => Shift(band, stretches) with { Guesses = guesses })];
        Bands = memory is null || model.ClassNames.Count > 2
            ? bands
            : [.. bands.Zip(memory.Covariances, (band, trials) => band.WithCalibration(memory.Labels, trials))];
    }

    public ModelDesign Model { get; }

    /// <summary>How much of it is sound.</summary>
    public double Seconds { get; }

    /// <summary>Whether the trials are cut at cues, or are windows of the model's interval laid end to end.</summary>
    public bool HasCues { get; }

    public IReadOnlyList<Stretch> Trials { get; }

    public IReadOnlyList<BandShift> Bands { get; }

    /// <summary>
    /// Li's residual on the calibration and on the new day, as a mean over bands. Null without the calibration's trials,
    /// and for more than two classes, since it stands on the CSP of two.
    /// </summary>
    public (double Calibration, double Today)? Residuals()
    {
        if (Bands[0].Calibration is null)
        {
            return null;
        }

        double calibration = 0, today = 0;
        foreach (BandShift band in Bands)
        {
            var residual = new TensorResidual(band.Calibration!);
            calibration += residual.Size([.. band.Calibration!.Set.Trials.Select(trial => trial.SensorCovariance)]);
            today += residual.Size(band.Trials);
        }

        return (calibration / Bands.Count, today / Bands.Count);
    }

    /// <param name="filters">For each band, features x channels.</param>
    public WindowFeatures Windows(IReadOnlyList<Matrix<double>> filters, bool log) =>
        WindowFeatures.Through(_sound, Model, filters, log);

    private static Stretch[] Sound(IEnumerable<Stretch> stretches, Func<Stretch, IEnumerable<HopRange>> cut) => [.. stretches
        .SelectMany(stretch => cut(stretch).Where(stretch.Hops.Covers), (stretch, hops) => stretch with { Hops = hops })
        .Where(trial => trial.Hops.Count >= Schedule.HopsPerWindow)
        .Where(trial => trial.Run.UsableHops(trial.Hops).Length == trial.Hops.Count)];

    private IEnumerable<HopRange> AtCues(Stretch stretch) => stretch.Run.Cues
        .Select(cue => HopRange.Within(cue.Onset + Model.Interval.Start, cue.Onset + Model.Interval.End, Model.Schedule));

    private IEnumerable<HopRange> Tiles(Stretch stretch)
    {
        int length =
            Math.Max(Schedule.HopsPerWindow, (int)((Model.Interval.End - Model.Interval.Start) / Model.Schedule.HopSeconds));
        return stretch.Hops.All().Skip(Run.SettlingHops).Chunk(length).Select(hops => new HopRange(hops[0], hops[0] + length));
    }

    private BandShift Shift(BandDesign design, IReadOnlyList<Stretch> stretches)
    {
        var band = PassBand.Of(design);
        var signal = new RecentredBand(stretches, band);
        Matrix<double> Capped(Matrix<double> trial) =>
            trial / Math.Max(1, Dense.Congruence(signal.Whitener, trial).Trace() / (Cap * signal.Whitener.RowCount));
        return new BandShift(design.Whitener, design.Filters, signal.Reference)
        {
            Trials = [.. Trials.Select(trial => Capped(trial.Run.Filtered(band).Covariance(trial.Hops)))],
        };
    }
}
