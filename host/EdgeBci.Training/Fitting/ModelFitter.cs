using EdgeBci.Models.Design;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Methods;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Sessions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Fitting;

/// <summary>
/// Turns a part of a calibration into a model. Every fitted step is here, and sees that part only: the references, the
/// rejection of trials, the choice of band and interval, the filters and the read-out. Several threads may fit at once.
/// </summary>
internal sealed class ModelFitter
{
    private const double LeastReach = 0.03;

    private readonly Session _session;
    private readonly TrainingSettings _settings;
    private readonly SpatialMethod _method;
    private readonly OtherPeople? _others;
    private readonly Session? _disturbance;
    private readonly PassBand _band;

    /// <exception cref="InputException">The settings do not suit the calibration.</exception>
    public ModelFitter(Calibration calibration, TrainingSettings settings, OtherPeople? others = null)
    {
        (_session, _settings, _method) = (calibration.Session, settings, MethodMenu.Find(settings.Method));
        _others = _method.Borrows() ? others : null;
        _band = settings.BandFor(_session.Schedule);
        if (_method.Needs == MethodNeeds.Disturbance && settings.Disturbance.Count > 0)
        {
            _disturbance = Session.Read(settings.Disturbance, _session.Classes, _session.Channels, _session.Schedule.Rate)
                .WithNotch(_session.Schedule.NotchHz);
        }
    }

    /// <exception cref="InputException">The part has too few sound trials, or the method lacks what it needs.</exception>
    public FittedModel Fit(CalibrationPart part, IProgress<double>? progress = null)
    {
        var broad = new RecentredBand(part.Stretches, _band);
        Interval interval = part.Calibration.Interval;
        var rejected = TrialScreen.Reject(part, broad, interval, _settings.RejectBursts);
        CuedTrial[] trials = [.. part.Trials.Except(rejected.Select(exclusion => exclusion.Trial))];
        CheckEnough(trials, rejected);
        if (_settings.ChooseBand)
        {
            broad = new RecentredBand(part.Stretches, BandChoice.Choose(broad, trials, interval));
        }

        interval = _settings.ChooseInterval ? IntervalChoice.Choose(broad, trials, interval) : interval;
        IReadOnlyDictionary<string, string> chosen = _settings.HyperParameters;
        FittedBand FitBand(RecentredBand signal, IProgress<double>? own)
        {
            TrialSet set = signal.ToTrialSet(_session, trials, interval) with
            {
                Disturbance = DisturbanceIn(signal.Band),
                Others = _others?.In(_session, signal.Band, interval) ?? [],
            };
            return new FittedBand(signal, set, _method.Fit(set, _settings.HyperParameters, out chosen, own));
        }

        FittedBand[] bands = _method is FilterBank
            ? FilterBank.Select(
                [.. FilterBank.Bands(_settings.ChooseBand ? broad.Band : _settings.Band, _session.Schedule)
                    .Select(band => FitBand(new RecentredBand(part.Stretches, band), null))],
                chosen)
            : [FitBand(broad, progress)];
        var windows = new WindowFeatures(
            broad.UsableHops, [.. bands.Select(band => (band.Signal.Band, FiltersOf(band)))], bands[0].Fit.LogFeatures);
        ModelDesign design = Design(bands, windows, trials, interval);
        return new FittedModel(
            design with { Task = TaskFitter.Fit(windows, design) }, bands, broad, trials, rejected, windows, chosen);
    }

    private static Func<Run, Matrix<double>> FiltersOf(FittedBand band) =>
        run => band.Fit.Filters.Times(band.Signal.WhitenerOf(run));

    private static Lda Readout(SpatialFit fit, double[][] features, int[] labels) => (fit.Weights, fit.Bias) switch
    {
        (null, _) => Lda.Fit(features, labels),
        ({ } weights, null) => Lda.Midway(weights, features, labels),
        ({ } weights, { } bias) => new Lda(weights, bias),
    };

    private ModelDesign Design(FittedBand[] bands, WindowFeatures windows, CuedTrial[] trials, Interval interval)
    {
        Lda readout = Readout(
            bands[0].Fit,
            [.. trials.Select(trial => windows.MeanOver(trial, interval))],
            [.. trials.Select(trial => trial.Label)]);

        // Scores come out in standard deviations of the calibration's, whatever scale the method's weights have.
        var (mean, spread) = windows.All.Select(window => readout.Score(window.Features)).MeanStandardDeviation();
        double scale = spread > 1e-12 ? 1 / spread : 0;
        var weights = new Queue<double>(readout.Weights.Select(weight => weight * scale));

        // How far the mean score would have moved had every trial been of one class. The runtime discounts about half of it.
        double OneSidedShift() =>
            Math.Abs(trials.Sum(trial => ((2 * trial.Label) - 1) * (readout.Score(windows.MeanOver(trial, interval)) - mean)))
            * interval.Seconds / (windows.All.Count * _session.Schedule.HopSeconds);

        return new ModelDesign
        {
            Method = _method.Name,
            Schedule = _session.Schedule,
            Channels = _session.Channels,
            ClassNames = _session.Classes.Names,
            ClassCodes = _session.Classes.Codes,
            Interval = (interval.Start, interval.End),
            Bands = [.. bands.Select(band => Design(band, [.. band.Fit.Filters.EnumerateRows().Select(_ => weights.Dequeue())]))],
            LogFeatures = bands[0].Fit.LogFeatures,
            Bias = readout.Bias * scale,
            ScoreMean = mean * scale,
            ScoreSpread = 1,
            ScoreReach = LeastReach + (scale * OneSidedShift() / 2),
        };
    }

    private BandDesign Design(FittedBand band, double[] weights)
    {
        PassBand edges = band.Signal.Band;
        var (first, second) = Butterworth.BandPass(edges, _session.Schedule.WorkingRate);
        return new BandDesign(edges.LowHz, edges.HighHz, first, second, band.Signal.Whitener, band.Fit.Filters, weights);
    }

    // A plain mean: here the loud stretches are the point.
    private Matrix<double>? DisturbanceIn(PassBand band)
    {
        var runs =
            _disturbance?.Runs.Select(run => (run, Hops: run.UsableHops(run.Whole))).Where(own => own.Hops.Length > 0).ToArray();
        return runs is null ? null
            : runs.Length > 0 ? Dense.Mean([.. runs.Select(own => own.run.Filtered(band).Covariance(own.Hops, []))])
            : throw new InputException("The disturbance recording has a railed or flat channel throughout. Record it again.");
    }

    private void CheckEnough(CuedTrial[] trials, IReadOnlyList<Exclusion> rejected)
    {
        int label = trials.Count(trial => trial.Label == 0) < 2 ? 0 : 1;
        if (trials.Count(trial => trial.Label == label) < 2)
        {
            string name = _session.Classes.Names[label];
            string why = string.Join("; ", rejected.Where(exclusion => exclusion.Trial.Label == label).Take(3));
            throw new InputException(
                $"Too few sound trials of {name} are left to learn from. Among those rejected: {why}.",
                $"Leave out the channel at fault with {Setting.Channels}, or record more runs.");
        }
    }
}
