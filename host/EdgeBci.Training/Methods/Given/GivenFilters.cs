using EdgeBci.Recordings;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Given;

/// <summary>The method that learns no filters: it carries a user's own into the recentred space.</summary>
internal sealed class GivenFilters(FilterTable table) : SpatialMethod(MethodName, "Spatial filters that were fitted elsewhere")
{
    public const string MethodName = "filters";

    // Of the mean channel's variance, for a filter of unit length. Real directions hold a hundred times more.
    private const double LeastVariance = 1e-7;

    public override IReadOnlyList<HyperParameter> Parameters => [];

    // Of more than two classes, a method is shown each against the others, with no names.
    public override Problem? Lacks(TrialSet trials) => table.Weights is not null && trials.ClassNames.Count != 2
        ? new Problem(
            $"{table.Path}: One column of weights can tell only two classes apart.",
            $"Leave it out, and the weights are fitted; or choose two classes with {Setting.Classes}.")
        : base.Lacks(trials);

    public override Fitter Prepare(TrialSet trials)
    {
        // A channel that the table lacks has no weight, and one that the calibration lost has no signal.
        int[] columns = [.. trials.Channels.Select(name => Array.IndexOf(table.Channels, name))];
        Matrix<double> sensor = Matrix<double>.Build.Dense(
            table.Filters.Length, columns.Length, (f, c) => columns[c] < 0 ? 0 : table.Filters[f][columns[c]]);

        // w x = (w P^+) (P x), and since P x is white, the squared length of w P^+ is the filter's variance.
        Matrix<double> mixing = trials.Whitener.Transpose().QR().Solve(Dense.Identity(columns.Length)).Transpose();
        Matrix<double> filters = sensor.Times(mixing);
        double least = Math.Sqrt(LeastVariance / columns.Length) * mixing.FrobeniusNorm();
        Vector<double> deviations = filters.RowNorms(2), lengths = sensor.RowNorms(2);
        int empty = Enumerable.Range(0, filters.RowCount).FirstOrDefault(f => !(deviations[f] > least * lengths[f]), -1);
        return empty < 0
            ? _ => new SpatialFit(filters) { Weights = table.Weights }
            : throw new InputException(
                $"{table.Path}: Filter {empty + 1} has no variance in these recordings: it weighs only dead channels, or "
                + "channels that cancel, as all do under an average reference.",
                "Remove its row, or fit the filters to recordings with this reference.");
    }
}
