using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Numerics;

/// <summary>Ridge systems by conjugate gradients, whose cost grows in proportion to the trials and the features.</summary>
internal static class RidgeSystem
{
    private const double SquaredTolerance = 1e-24;
    private const int MostSteps = 2000;

    /// <summary>Solves (I + Z'Z / lambda) x = target, where each matrix stands for the vector of its elements.</summary>
    /// <param name="rows">The rows of Z.</param>
    public static Matrix<double> Solve(Matrix<double>[] rows, double lambda, Matrix<double> target)
    {
        Matrix<double> solution = Dense.Zero(target.RowCount, target.ColumnCount), residual = target, direction = target;
        double error = Dense.Dot(target, target), enough = SquaredTolerance * error;
        for (int step = 0; step < MostSteps && error > enough; step++)
        {
            Matrix<double> image = direction.Clone();
            foreach (Matrix<double> row in rows)
            {
                Kernels.AddScaled(Dense.Dot(row, direction) / lambda, row.Elements(), image.Elements());
            }

            double length = error / Dense.Dot(direction, image), before = error;
            solution = Dense.WeightedSum((1, solution), (length, direction));
            residual = Dense.WeightedSum((1, residual), (-length, image));
            error = Dense.Dot(residual, residual);
            direction = Dense.WeightedSum((1, residual), (error / before, direction));
        }

        return solution;
    }
}
