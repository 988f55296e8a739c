using EdgeBci.Core.Format1;

namespace EdgeBci.Models.Images;

/// <summary>How fast a model adapts, at about four hops a second.</summary>
internal static class AdaptationPace
{
    /// <summary>25 minutes, so that a spell of one-sided use weighs little.</summary>
    public const ushort ScoreMemoryHops = 6000;

    /// <summary>75 s: drowsiness and arousal move the level of rest within minutes.</summary>
    public const ushort TaskMemoryHops = 300;

    /// <summary>How far long rest moves the mean of task against rest, in standard deviations.</summary>
    public const double TaskReach = 0.3;

    private const int UpdateHops = 4;
    private const int PriorHops = 20;
    private const int MemoryHops = 1200;

    /// <summary>A larger covariance needs more samples to say anything, so it is updated less often and trusted longer.</summary>
    public static AdaptationSettings For(int rank) =>
        new(UpdateHops * ((rank + 15) / 16), PriorHops * Math.Max(8, rank) / 8, MemoryHops);
}
