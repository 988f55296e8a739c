namespace EdgeBci.Training.Signals;

/// <summary>
/// The runtime's rule for lost frames: a few in a row are bridged by holding the last value, and more restart the filters.
/// </summary>
internal struct GapBridge(int hopFrames)
{
    private readonly int _most = MostLost(hopFrames);

    // The start of the signal counts as a long gap.
    private int _lostInARow = MostLost(hopFrames) + 1;

    /// <summary>The most lost frames that are bridged.</summary>
    public static int MostLost(int hopFrames) => hopFrames / 16;

    /// <summary>Takes the next frame, and tells whether too many were lost just before it, so that the filters restart.</summary>
    public bool Restarts(bool lost)
    {
        bool restarts = _lostInARow > _most;
        _lostInARow = lost ? _lostInARow + 1 : 0;
        return restarts;
    }
}
