using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Divergences;

/// <summary>
/// The two ways to maximise a sum of divergences. Both give one filter a row, or null where the sum is undefined.
/// </summary>
/// <param name="csp">All alpha-sorted CSP filters. They whiten the data, and the search starts among them.</param>
internal sealed class DivergenceSolver(IReadOnlyList<DivergenceTerm> terms, double beta, Eigen csp)
{
    private const int MaxSteps = 60;
    private const double Tolerance = 1e-5;

    // An artefact can own CSP's first filters, so this many are tried as starts.
    private const int Starts = 12;

    private int Order => csp.Values.Length;

    public static Eigen AlphaSorted(ClassPair classes) =>
        Eigen.Generalised(classes.First - classes.Second, classes.Sum).Strongest(int.MaxValue);

    /// <summary>All filters at once (Samek 2014, algorithm 4).</summary>
    public Matrix<double>? Subspace(int count)
    {
        count = Math.Min(count, Order);
        int[] best = [.. BestStartsFirst().Take(count)];
        var start = Matrix<double>.Build.Dense(Order, count, (row, column) => row == best[column] ? 1 : 0);
        if (new SubspaceAscent(terms, beta, csp.Vectors, count).Climb(start, MaxSteps, Tolerance) is not var (span, _))
        {
            return null;
        }

        // A divergence sees only the span, but log-variances depend on the basis, so CSP is run inside the span.
        var inner = Eigen.Of(Dense.Congruence(span.Transpose(), Matrix<double>.Build.DenseOfDiagonalArray(csp.Values)));
        return inner.Strongest(count).Vectors.Times(span.Transpose()).Times(csp.Vectors);
    }

    /// <summary>One filter at a time, each uncorrelated with those before it (Samek 2014, algorithm 5).</summary>
    public Matrix<double>? Deflation(int count)
    {
        var basis = csp.Take(BestStartsFirst()).Vectors;
        var found = new List<Vector<double>>();
        while (found.Count < Math.Min(count, Order))
        {
            var start = Matrix<double>.Build.Dense(basis.RowCount, 1, (row, _) => row == 0 ? 1 : 0);
            if (new SubspaceAscent(terms, beta, basis, 1).Climb(start, MaxSteps, Tolerance) is not var (filter, _))
            {
                return null;
            }

            found.Add(filter.Transpose().Times(basis).Row(0));
            basis = basis.RowCount > 1 ? Complement(filter.Column(0), basis) : basis;
        }

        return Matrix<double>.Build.DenseOfRowVectors(found);
    }

    // A reflection takes the filter onto the row that it is nearest to. That row goes, and the others barely move.
    private static Matrix<double> Complement(Vector<double> filter, Matrix<double> basis)
    {
        int nearest = filter.AbsoluteMaximumIndex();
        var normal = filter.ToColumnMatrix();
        normal[nearest, 0] += Math.Sign(filter[nearest]);
        var reflected = normal.Times(normal.Transpose().Times(basis));
        return Dense.WeightedSum((1, basis), (-2 / Dense.Dot(normal, normal), reflected)).RemoveRow(nearest);
    }

    private IEnumerable<int> BestStartsFirst()
    {
        var sum = new DivergenceSum(terms, beta, 1);
        double[] unused = new double[csp.Vectors.ColumnCount];
        return Enumerable.Range(0, Order)
            .OrderByDescending(i => i < Starts ? sum.Evaluate(csp.Vectors.Row(i).ToArray(), unused) : double.NegativeInfinity);
    }
}
