namespace EdgeBci.Studio.Cues;

/// <summary>Something that holds the wearer's attention. A headset has one at a time.</summary>
internal interface IActivity
{
    bool Finished { get; }

    /// <param name="mishap">What ended it, if the wearer did not.</param>
    void Finish(string? mishap = null);
}
