using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Core.Tests.Reference;

/// <summary>A hop's whitened covariance, and each channel's variance over its tracked level.</summary>
internal sealed record ReferenceHop(Matrix<double> Covariance, Vector<double> Ratios);

/// <summary>The day's whitener, from the equations in docs/reference/format-1.md. Each update gives a new one.</summary>
/// <param name="Levels">Each channel's standard deviation over the calibration's.</param>
/// <param name="Keep">The projector on to what the electrodes that are not lost span.</param>
/// <param name="Step">The relative step that led here.</param>
internal sealed record ReferenceWhitener(
    Matrix<double> T, Matrix<double> Mixing, Vector<double> Levels, long Lost, Matrix<double> Keep, Matrix<double> Step,
    double Change)
{
    /// <summary>A leaky mean of the logarithm of each channel's variance over its level.</summary>
    public Vector<double> Excess { get; private init; } = 0 * Levels;

    private Matrix<double> Identity => Matrix<double>.Build.DenseIdentity(T.RowCount);

    public static ReferenceWhitener Of(Matrix<double> whitener) => new ReferenceWhitener(
        whitener, whitener.PseudoInverse(), Vector<double>.Build.Dense(whitener.ColumnCount, 1), 0, null!, null!, 0).Without(0);

    public ReferenceWhitener Without(long lost)
    {
        Vector<double>[] gone = [.. T.EnumerateColumns().Where((_, channel) => IsIn(lost, channel))];
        Matrix<double>? span = gone.Length == 0 ? null : Matrix<double>.Build.DenseOfColumnVectors(gone);
        Matrix<double> keep = span is null ? Identity : Identity - (span * span.PseudoInverse());
        return this with { Lost = lost, Keep = keep, Step = 0 * Identity };
    }

    public ReferenceWhitener Update(IReadOnlyList<ReferenceHop> hops, double rate)
    {
        Matrix<double> z = hops.Select(hop => hop.Covariance).Aggregate((a, b) => a + b) / hops.Count;
        Vector<double> ratios = hops.Select(hop => hop.Ratios).Aggregate((a, b) => a + b) / hops.Count;
        double common = z.Trace() / Keep.Trace();
        Matrix<double> error = Identity - (common * (Identity - Keep)) - z;
        rate = Math.Min(rate, 0.5 / error.InfinityNorm());

        Matrix<double> m = T * Matrix<double>.Build.DenseOfDiagonalVector(Levels) * Mixing;
        double spread = Math.Max(0, (T.RowCount * Math.Pow(m.FrobeniusNorm() / m.Trace(), 2)) - 1);
        Matrix<double> turn = (m.Transpose() - m) / m.Trace();
        if (spread >= 2 * 0.36)
        {
            turn += ((Identity / T.RowCount) - (m / m.Trace())) / 2;
        }

        Matrix<double> step = (rate / 2 * error) + turn.Map(value => Math.Clamp(value, -0.125, 0.125));
        ratios = ratios.MapIndexed((channel, ratio) => IsIn(Lost, channel) ? common : ratio);
        Vector<double> excess = Excess + ((ratios.Map(ratio => Math.Clamp(Math.Log(ratio), -2, 2)) - Excess) / 4);
        double Growth(int channel) => Math.Clamp(rate / 2 * (ratios[channel] - 1), -0.25, 0.25);
        Vector<double> levels = Levels.MapIndexed((channel, level) => Math.Clamp(level * (1 + Growth(channel)), 1 / 64.0, 64));
        Vector<double> logarithms = levels.PointwiseLog();
        double change = spread + logarithms.PopulationVariance() + (Math.Pow(logarithms.Mean(), 2) / 8);
        ReferenceWhitener next = this with { T = T + (step * T), Levels = levels, Change = change, Excess = excess };
        return next.Without(Lost) with { Step = step };
    }

    private static bool IsIn(long set, int channel) => ((set >> channel) & 1) != 0;
}
