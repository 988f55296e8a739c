using EdgeBci.Models.Design;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Calibrations;

/// <summary>
/// Whether two covariances look like one head, wired alike. The divergence of their correlations A and B is
/// J = tr(A^-1 B) tr(B^-1 A) / n^2 - 1, which no electrode's gain changes. It is the runtime's own check, in floating point.
/// </summary>
internal sealed class HeadMatch
{
    // Keeps the faintest directions, which are mostly the amplifier's noise, from deciding.
    private const double Ridge = 1.0 / 256;

    // An exchange must leave under this share of J, and take this much off it.
    private const double MostLeft = 0.5, LeastGain = 0.25;

    // One head on two days mostly stays under this: see docs/results.md.
    private const double UnlikeDivergence = 1.2;

    private readonly Matrix<double> _known, _knownInverse, _today, _todayInverse;

    /// <param name="known">Channels x channels, as is <paramref name="today"/>.</param>
    public HeadMatch(Matrix<double> known, Matrix<double> today)
    {
        (_known, _today) = (Correlations(known), Correlations(today));
        (_knownInverse, _todayInverse) = (_known.Inverse(), _today.Inverse());
        int[] straight = [.. Enumerable.Range(0, known.RowCount)];
        Divergence = DivergenceWith(straight);
        int[] Exchanged(int a, int b) => [.. straight.Select(c => c == a ? b : c == b ? a : c)];
        var best = straight.SelectMany(a => straight[(a + 1)..], (a, b) => (a, b))
            .Select(pair => (pair, Left: DivergenceWith(Exchanged(pair.a, pair.b))))
            .MinBy(exchange => exchange.Left);
        Swapped = IsExplainedBy(Exchanged(best.pair.a, best.pair.b)) ? best.pair : null;
    }

    public double Divergence { get; }

    /// <summary>The two channels whose exchange takes most of the divergence away, if there are such.</summary>
    public (int First, int Second)? Swapped { get; }

    /// <summary>Whether today differs more than one wearer's days usually do, and no exchange explains it.</summary>
    public bool IsUnlike => Swapped is null && Divergence > UnlikeDivergence;

    /// <summary>Whether taking today's channel c from input order[c] takes most of the divergence away.</summary>
    public bool IsExplainedBy(int[] order) => DivergenceWith(order) < Math.Min(MostLeft * Divergence, Divergence - LeastGain);

    /// <summary>J if today's channel c is taken from input order[c].</summary>
    public double DivergenceWith(int[] order)
    {
        double forward = 0, backward = 0;
        for (int i = 0; i < order.Length; i++)
        {
            for (int j = 0; j < order.Length; j++)
            {
                forward += _knownInverse.At(i, j) * _today.At(order[i], order[j]);
                backward += _todayInverse.At(order[i], order[j]) * _known.At(i, j);
            }
        }

        return Math.Max(0, (forward * backward / (order.Length * order.Length)) - 1);
    }

    private static Matrix<double> Correlations(Matrix<double> covariance) =>
        Symmetric.WithRidge(new CorrelationRoot(covariance).Correlation, Ridge);
}
