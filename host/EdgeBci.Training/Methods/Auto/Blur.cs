using EdgeBci.Electrodes;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Auto;

/// <summary>
/// The skull blurs every source, so a contrast between close electrodes is more likely noise than one they share.
/// </summary>
internal static class Blur
{
    // Half the spacing of the 10-10 system, in radians. Electrodes of the 10-20 system are too far apart to be affected.
    private const double Width = Math.PI / 20;

    /// <summary>Channels x channels, with rows of unit length. An electrode of unknown position is left alone.</summary>
    public static Matrix<double> Of(IReadOnlyList<string> channels)
    {
        ScalpPosition?[] positions = [.. channels.Select(Montage.Find)];
        double Share(int i, int j) =>
            (positions[i], positions[j]) is ({ } a, { } b) ? Math.Exp(-0.5 * Math.Pow(a.AngleTo(b) / Width, 2)) : 0;
        return Matrix<double>.Build.Dense(channels.Count, channels.Count, (i, j) => i == j ? 1 : Share(i, j)).NormalizeRows(2);
    }
}
