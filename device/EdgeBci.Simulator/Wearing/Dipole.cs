using EdgeBci.Electrodes;

namespace EdgeBci.Simulator.Wearing;

/// <summary>A radial current dipole in a uniform sphere.</summary>
/// <param name="Eccentricity">Its distance from the centre. Less than the cortex's, for the skull's blurring.</param>
/// <param name="Microvolts">What a source value of 1 gives on the scalp straight above it.</param>
internal readonly record struct Dipole(ScalpPosition Under, double Eccentricity, double Microvolts)
{
    private static readonly ScalpPosition LeftEar = ScalpPosition.FromDegrees(108, -90);
    private static readonly ScalpPosition RightEar = ScalpPosition.FromDegrees(108, 90);

    /// <summary>The voltage at an electrode, against linked earlobes.</summary>
    public double At(ScalpPosition electrode) =>
        Microvolts * (Potential(electrode) - ((Potential(LeftEar) + Potential(RightEar)) / 2)) / Potential(Under);

    // The closed form of the sum over n of (2n + 1) b^(n-1) P_n(cos).
    private double Potential(ScalpPosition point)
    {
        double b = Eccentricity, cos = Under.Dot(point);
        double distance = Math.Sqrt(1 - (2 * b * cos) + (b * b));
        return (2 * (cos - b) / (distance * distance * distance)) + (((1 / distance) - 1) / b);
    }
}
