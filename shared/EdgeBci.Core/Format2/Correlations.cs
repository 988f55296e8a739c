namespace EdgeBci.Core.Format2;

/// <summary>The scale of correlations, and the limit of the sums that give them.</summary>
internal static class Correlations
{
    public const int One = 1 << Format2Layout.CorrelationBits;

    /// <summary>The largest sum of squares that has room to be normalised: about 4 mV in the band, counts^2 Q8.</summary>
    public const long MostEnergy = 1L << 48;
}
