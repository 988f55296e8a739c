using EdgeBci.Training.Methods.Csp;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Penalties;

/// <summary>Penalises directions whose power changes within a class (Samek 2014, algorithm 1).</summary>
internal sealed class StationaryCsp() : PenalisedCsp("scsp", "CSP that avoids what changes during the session", Lambda, ChunkSize)
{
    private static readonly HyperParameter ChunkSize = Chunk(1, 5, 10);

    /// <summary>The mean of F(chunk - class mean), which is eq. 25.</summary>
    public static Matrix<double> Instability(Matrix<double>[] trials, int chunkSize)
    {
        var mean = Dense.Mean(trials);
        return Dense.Mean([.. CappedTrials.Chunks(trials, chunkSize).Select(chunk => Symmetric.Abs(chunk - mean))]);
    }

    // The trials are not capped here, since changes of power are what the penalty measures.
    protected override Func<Settings, Matrix<double>> Penalty(CappedTrials trials) => settings => ClassPair
        .Of(label => Instability([.. trials.OfClass(label).Select(trial => trial.SensorCovariance)], settings.Count(ChunkSize)))
        .Sum;
}
