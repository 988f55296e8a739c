namespace EdgeBci.Core;

/// <summary>The pace of adaptation, in hops.</summary>
internal sealed class AdaptationSettings(int updateHops, int priorHops, int biasPriorHops, int memoryHops)
{
    /// <summary>Hops learned between updates of the whitener.</summary>
    public readonly int UpdateHops = updateHops;

    /// <summary>What the calibration counts as at the start, for the covariance and for the bias.</summary>
    public readonly int PriorHops = priorHops, BiasPriorHops = biasPriorHops;

    /// <summary>The memory of the running means once they have settled.</summary>
    public readonly int MemoryHops = memoryHops;

    public bool Valid => UpdateHops >= Whitening.JobHops && UpdateHops <= 64 && PriorHops >= UpdateHops && BiasPriorHops >= 1
        && MemoryHops >= PriorHops && MemoryHops >= BiasPriorHops;
}
