using EdgeBci.Models.Design;

namespace EdgeBci.Reports.Analysis;

/// <summary>A model's features in two dimensions.</summary>
internal abstract class FeaturePlane(ModelDesign design)
{
    /// <summary>Where the calibration's usual level lies, at which every filter has unit power.</summary>
    public (double X, double Y) Usual => Place(design.Classes[0].Weights.Select(_ => 1.0));

    public abstract (string X, string Y) Titles { get; }

    public static FeaturePlane For(ModelDesign design) =>
        design.Classes.Count == 2 ? new ContrastPlane(design) : new ScorePlane(design);

    /// <param name="powers">Each filter's mean square, band after band.</param>
    public (double X, double Y) Place(IEnumerable<double> powers) =>
        Project([.. powers.Select(power => design.LogFeatures ? Math.Log(Math.Max(power, 1e-9)) : power)]);

    /// <summary>The lines between the classes, long enough to cross a square with these bounds.</summary>
    public abstract IEnumerable<(double X, double Y)[]> Boundaries(double low, double high);

    protected abstract (double X, double Y) Project(double[] features);
}
