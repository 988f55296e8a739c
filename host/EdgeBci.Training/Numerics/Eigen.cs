using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Numerics;

/// <summary>The eigenpairs of a symmetric matrix, or of a pair of them.</summary>
/// <param name="Values">Largest first.</param>
/// <param name="Vectors">One a row, like filters. The largest element of each is positive.</param>
internal sealed record Eigen(double[] Values, Matrix<double> Vectors)
{
    public static Eigen Of(Matrix<double> symmetric)
    {
        if (!symmetric.IsFinite())
        {
            throw new ArgumentException("The matrix holds a value that is not finite.", nameof(symmetric));
        }

        int order = symmetric.RowCount;
        if (order == 1)
        {
            return new([symmetric[0, 0]], Dense.Identity(1));
        }

        var ascending = Dense.Symmetrised(symmetric).Evd(Symmetricity.Symmetric);
        double[] values = [.. Enumerable.Range(0, order).Select(i => ascending.EigenValues[order - 1 - i].Real)];
        var vectors = Rows(ascending.EigenVectors.Transpose(), [.. Enumerable.Range(0, order).Reverse()]);
        return new(values, WithFixedSigns(vectors));
    }

    /// <summary>
    /// Solves A w = value B w with w' B w = 1, inside the principal subspace of B: one pair for each direction that B spans.
    /// </summary>
    public static Eigen Generalised(Matrix<double> a, Matrix<double> b)
    {
        var whitener = Symmetric.Whitener(b);
        return Of(Dense.Congruence(whitener, a)).Through(whitener);
    }

    /// <summary>Flips each row whose largest element is negative, since an eigenvector's sign is otherwise an accident.</summary>
    public static Matrix<double> WithFixedSigns(Matrix<double> rows) =>
        Symmetric.ScaleRows(rows, [.. rows.EnumerateRows().Select(row => row[row.AbsoluteMaximumIndex()] < 0 ? -1.0 : 1.0)]);

    /// <summary>The same pairs, with vectors that apply before <paramref name="map"/> instead of after it.</summary>
    public Eigen Through(Matrix<double> map) => this with { Vectors = WithFixedSigns(Vectors.Times(map)) };

    /// <summary>The pairs at the given places, in that order.</summary>
    public Eigen Take(IEnumerable<int> places)
    {
        int[] kept = [.. places];
        return new([.. kept.Select(i => Values[i])], Rows(Vectors, kept));
    }

    /// <summary>At most <paramref name="count"/> pairs, by falling absolute value.</summary>
    public Eigen Strongest(int count) =>
        Take(Enumerable.Range(0, Values.Length).OrderByDescending(i => Math.Abs(Values[i])).Take(count));

    /// <summary>The matrix with these eigenvectors and a function of these eigenvalues.</summary>
    public Matrix<double> Compose(Func<double, double> function) =>
        Dense.Symmetrised(Vectors.Transpose().Times(Symmetric.ScaleRows(Vectors, [.. Values.Select(function)])));

    private static Matrix<double> Rows(Matrix<double> matrix, int[] places) =>
        Matrix<double>.Build.Dense(places.Length, matrix.ColumnCount, (row, column) => matrix.At(places[row], column));
}
