namespace EdgeBci.Core;

/// <summary>A look inside a runtime, for reports. It holds from one decision until the next frame, and changes nothing.</summary>
internal interface IRuntimeProbe
{
    /// <summary>A filter's feature over the last window, Q16: near 0 (or 1, for plain variances) at the usual level.</summary>
    long Feature(int band, int filter);

    /// <summary>A channel's newest band-passed sample, counts Q4.</summary>
    long Sample(int band, int channel);

    /// <summary>A channel's weight in a filter, as adapted. Only the ratios among one filter's weights mean anything.</summary>
    long Weight(int band, int filter, int channel);
}
