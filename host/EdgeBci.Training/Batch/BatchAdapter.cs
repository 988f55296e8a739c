using EdgeBci.Models.Design;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Batch;

/// <summary>A model carried to a new day.</summary>
/// <param name="Mu">The penalty's weight, if the filters were fitted again.</param>
/// <param name="TrialFeatures">The calibration's trials under the new filters, if they were fitted again.</param>
internal sealed record AdaptedModel(ModelDesign Design, double? Mu = null, IReadOnlyList<double[]>? TrialFeatures = null);

/// <summary>
/// Makes new models for a new day. Each takes that day's covariance as its reference, so that the runtime's own adaptation
/// starts from there and does not make the same correction again.
/// </summary>
internal sealed class BatchAdapter
{
    private const int MostFiltersRefitted = 6;

    private readonly NewDay _day;
    private readonly BatchMethod _method;
    private readonly FilterRole[] _roles;
    private readonly Matrix<double>[] _whiteners;
    private readonly Func<double, Matrix<double>>[] _refitters;

    /// <param name="day">With the calibration's trials, if the method refits.</param>
    /// <exception cref="InputException">The method is not defined for the model's classes.</exception>
    public BatchAdapter(NewDay day, BatchMethod method)
    {
        method.CheckClasses(day.Model.ClassNames.Count);
        (_day, _method, _roles) = (day, method, FilterRole.Of(day.Model));
        _whiteners = [.. day.Bands.Select(band => band.NewWhitener())];
        _refitters = method.Refits
            ? [.. day.Bands.Select(
                (band, b) => method.Refitter(band, Math.Min(Rows(b, task: false).Length, MostFiltersRefitted)))]
            : [];
    }

    public AdaptedModel Adapt(double? mu = null) => _method.Move is { } move
        ? new AdaptedModel(With([.. _day.Bands.Select((_, b) => Moved(b, move))]))
        : Refit(mu ?? _method.UsualMu ?? (double)_day.Trials.Count / _day.Bands[0].Calibration!.Set.Trials.Count);

    private static double[][] LogVariances(IEnumerable<double[][]> bands) => bands.Aggregate(
        (left, right) => [.. left.Zip(right, (first, second) => (double[])[.. first, .. second])])
        .Select(trial => Array.ConvertAll(trial, variance => Math.Log(Math.Max(variance, 1e-6)))).ToArray();

    private static Matrix<double> Pick(Matrix<double> filters, int[] rows) =>
        Matrix<double>.Build.DenseOfRowVectors(rows.Select(filters.Row));

    private int[] Rows(int band, bool task) =>
        [.. _roles.Where(role => role.Band == band && role.OnlyForTask == task).Select(role => role.Row)];

    // The classes' filters and the task's move apart, so that neither set's patterns bind the other.
    private Matrix<double> Moved(int band, Func<BandShift, Matrix<double>> move)
    {
        BandShift shift = _day.Bands[band];
        Matrix<double> moved = Matrix<double>.Build.Dense(shift.Filters.RowCount, shift.Whitener.ColumnCount);
        foreach (int[] rows in new[] { Rows(band, task: false), Rows(band, task: true) }.Where(rows => rows.Length > 0))
        {
            Matrix<double> own = move(shift with { Filters = Pick(shift.Filters, rows) });
            foreach ((int row, Vector<double> filter) in rows.Zip(own.EnumerateRows()))
            {
                moved.SetRow(row, filter);
            }
        }

        return moved;
    }

    private AdaptedModel Refit(double mu)
    {
        // The task's filters are not CSP's, so they are only normalised. They follow the new ones in each band.
        List<int> places = [];
        var filters = new Matrix<double>[_refitters.Length];
        for (int b = 0, first = 0; b < filters.Length; first += filters[b++].RowCount)
        {
            Matrix<double> refitted = _refitters[b](mu).Times(_day.Bands[b].Whitener);
            places.AddRange(Enumerable.Range(first, refitted.RowCount));
            filters[b] = Rows(b, task: true) is { Length: > 0 } rows
                ? refitted.Stack(Pick(_day.Bands[b].Filters, rows).Times(_whiteners[b]))
                : refitted;
        }

        WindowFeatures windows = _day.Windows(filters, log: true);
        double[][] features = CalibrationFeatures(filters, windows);
        int[] labels = [.. _day.Bands[0].Calibration!.Set.Trials.Select(trial => trial.Label)];
        Lda readout = Lda.Fit([.. features.Select(trial => Lda.Pick(trial, [.. places]))], labels)
            .Among([.. places], features[0].Length);

        // At the old spread, the command thresholds and the resting score keep their meaning.
        double spread = windows.All.Select(window => readout.Score(window.Features)).StandardDeviation();
        double scale = _day.Model.Score.Spread / Math.Max(spread, 1e-12);
        ModelDesign design = With(filters) with
        {
            LogFeatures = true,
            Classes = (_day.Model.Score with
            {
                Weights = [.. readout.Weights.Select(weight => weight * scale)],
                Bias = readout.Bias * scale,
            }).AsTwoClasses(),
            Task = _day.Model.Task is { } task ? CarriedOver(task, windows) : null,
        };
        return new AdaptedModel(design, mu, features);
    }

    // The mean logarithm over short windows lies below the logarithm over a whole trial. The new day shows by how much.
    private double[][] CalibrationFeatures(Matrix<double>[] filters, WindowFeatures windows)
    {
        double[][] whole = LogVariances(_day.Model.Bands.Zip(filters, (band, own) => Dense.Variances(
            own, _day.Trials.Select(trial => trial.Run.Filtered(PassBand.Of(band)).Covariance(trial.Hops)))));
        double[][] windowed = [.. _day.Trials.Select(trial => windows.MeanOver(trial.Run, trial.Hops)!)];
        double[] below = [.. whole[0].Select((_, i) => whole.Zip(windowed, (a, b) => a[i] - b[i]).Median())];
        return [.. LogVariances(_day.Bands.Zip(filters, (band, own) =>
                Dense.Variances(own, band.Calibration!.Set.Trials.Select(trial => trial.SensorCovariance))))
            .Select(trial => trial.Zip(below, (feature, offset) => feature - offset).ToArray())];
    }

    // The calibration's rests are not kept, so the new features are regressed on what the old read-out, normalised, says today.
    private LinearReadout CarriedOver(LinearReadout task, WindowFeatures windows)
    {
        var old = new Lda(task.Weights, task.Bias);
        WindowFeatures before =
            _day.Windows([.. _day.Bands.Zip(_whiteners, (band, own) => band.Filters.Times(own))], _day.Model.LogFeatures);
        Matrix<double> inputs =
            Matrix<double>.Build.DenseOfColumnArrays(windows.All.Select(window => (double[])[.. window.Features, 1]));
        Matrix<double> targets = Dense.Wrap(before.All.Count, [.. before.All.Select(window => old.Score(window.Features))]);
        double[] fitted = Symmetric.PseudoInverse(Dense.Scatter(inputs)).Times(inputs.Times(targets)).Elements();
        return task with { Weights = fitted[..^1], Bias = fitted[^1] };
    }

    private ModelDesign With(Matrix<double>[] sensorFilters)
    {
        return _day.Model with
        {
            Method = $"{_day.Model.Method.Split('+')[0]}+{_method.Name}",
            Bands = [.. _day.Model.Bands.Select((band, b) => band with
            {
                Whitener = _whiteners[b],
                Filters = sensorFilters[b].Times(BandShift.Mixing(_whiteners[b])),
            })],
        };
    }
}
