using EdgeBci.Models.Design;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Signals;

/// <summary>
/// The space in which days meet: format 2's whitened channels, where every day's reference is the identity and each axis is an
/// electrode. Only a covariance's departure from the identity is carried, so a direction that a day lacks says nothing.
/// </summary>
internal sealed class ElectrodeSpace
{
    private readonly Matrix<double> _axes; // channels x rank, with orthonormal columns

    /// <param name="mixing">Channels x rank: from some whitened space to microvolts.</param>
    public ElectrodeSpace(Matrix<double> mixing)
    {
        Matrix<double> axes = new CorrelationRoot(Dense.Scatter(mixing)).Whitener.Times(mixing);
        _axes = axes.Times(Symmetric.InverseSqrt(Dense.Scatter(axes.Transpose())));
    }

    /// <summary>From that whitened space to this one.</summary>
    public Matrix<double> Enter(Matrix<double> covariance) => Carry(_axes, covariance);

    public Matrix<double> Leave(Matrix<double> covariance) => Carry(_axes.Transpose(), covariance);

    private static Matrix<double> Carry(Matrix<double> map, Matrix<double> covariance) =>
        Symmetric.WithRidge(Dense.Congruence(map, Symmetric.WithRidge(covariance, -1)), 1);
}
