namespace EdgeBci.Core.Protocol;

/// <summary>What a self-test's answer may hold in place of an electrode's ohms.</summary>
internal static class ElectrodeOhms
{
    /// <summary>The input has no electrode, or is at a rail.</summary>
    public const int Open = -1;
}
