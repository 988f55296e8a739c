namespace EdgeBci.Core;

/// <summary>A read-out's bias, and its mean and standard deviation over the calibration, Q16.</summary>
internal sealed class ReadoutSettings(int bias, int mean, int spread)
{
    public readonly int Bias = bias, Mean = mean, Spread = spread;

    public bool Valid => Spread >= 0 && Spread <= ModelFormat.MaxWeight;
}
