namespace EdgeBci.Core.Format1;

/// <summary>The pace at which the whitener adapts, in hops.</summary>
internal sealed class AdaptationSettings(int updateHops, int priorHops, int memoryHops)
{
    /// <summary>Hops learned between updates, at first.</summary>
    public readonly int UpdateHops = updateHops;

    /// <summary>What the calibration counts as at the start.</summary>
    public readonly int PriorHops = priorHops;

    /// <summary>The memory of the running covariance once it has settled.</summary>
    public readonly int MemoryHops = memoryHops;

    public bool Valid =>
        UpdateHops >= Whitening.JobHops && UpdateHops <= 64 && PriorHops >= UpdateHops && MemoryHops >= PriorHops;
}
