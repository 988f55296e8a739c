namespace EdgeBci.Models.Design;

/// <summary>What one of a model's filters does for its read-outs.</summary>
/// <param name="Row">Among its band's filters.</param>
/// <param name="ClassWeight">The largest difference between two classes' weights on its feature.</param>
/// <param name="WeakestIn">The class that less of its power speaks for.</param>
/// <param name="OnlyForTask">Whether it is one of format 2's filters for task against rest.</param>
internal readonly record struct FilterRole(
    int Band, int Row, double ClassWeight, int WeakestIn, double TaskWeight, bool OnlyForTask)
{
    /// <summary>In the order of the features.</summary>
    public static FilterRole[] Of(ModelDesign design) => [.. design.Bands
        .SelectMany((band, b) => Enumerable.Range(0, band.Filters.RowCount).Select(row => (Band: b, Row: row)))
        .Select((place, feature) =>
        {
            double[] weights = [.. design.Classes.Select(readout => readout.Weights[feature])];
            double range = weights.Max() - weights.Min(), task = design.Task?.Weights[feature] ?? 0;
            return new FilterRole(
                place.Band, place.Row, range, Array.IndexOf(weights, weights.Min()), task,
                    design.Version > 1 && range == 0 && task != 0);
        })];

    /// <summary>The places of the features that tell the classes apart.</summary>
    public static int[] ClassFeatures(ModelDesign design) =>
        [.. Of(design).Index().Where(role => !role.Item.OnlyForTask).Select(role => role.Index)];
}
