using EdgeBci.Core;

namespace EdgeBci.Training.Deployment;

/// <summary>How fast a model adapts, at about four hops a second.</summary>
internal static class AdaptationPace
{
    private const int UpdateHops = 4;
    private const int PriorHops = 20;
    private const int BiasPriorHops = 80;
    private const int MemoryHops = 1200;

    /// <summary>A larger covariance needs more samples before it says anything, so it is updated less often and trusted longer.</summary>
    public static AdaptationSettings For(int rank) => new(
        UpdateHops * ((rank + 15) / 16), PriorHops * Math.Max(8, rank) / 8, BiasPriorHops, MemoryHops);
}
