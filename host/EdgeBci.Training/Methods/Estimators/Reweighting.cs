using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Estimators;

/// <summary>The loop that the robust estimators share: weigh the data by a covariance, and estimate it again.</summary>
internal static class Reweighting
{
    /// <summary>Keeps a covariance invertible when it rests on fewer samples than channels. The usual power is 1.</summary>
    public const double Ridge = 1e-8;

    private const int MaxSteps = 50;

    /// <summary>One step, from the inverse and the log-determinant of the last estimate. Null if it breaks down.</summary>
    public delegate RobustEstimate? Step(Matrix<double> inverse, double logDeterminant);

    /// <summary>
    /// Repeats <paramref name="step"/> until the covariance moves by under <paramref name="tolerance"/> of its size.
    /// </summary>
    public static RobustEstimate? Settle(Matrix<double> start, double tolerance, Step step)
    {
        RobustEstimate? estimate = null;
        var last = start;
        for (int i = 0; i < MaxSteps; i++)
        {
            estimate = Invert(last) is var (inverse, logDeterminant) ? step(inverse, logDeterminant) : null;
            if (estimate is null || !estimate.Covariance.IsFinite())
            {
                return null;
            }

            var change = estimate.Covariance - last;
            last = estimate.Covariance;
            if (Dense.Dot(change, change) <= tolerance * tolerance * Dense.Dot(last, last))
            {
                break;
            }
        }

        return estimate;
    }

    public static (Matrix<double> Inverse, double LogDeterminant)? Invert(Matrix<double> covariance) =>
        PositiveDefinite.TryInvert(Symmetric.WithRidge(covariance, Ridge));
}
