using EdgeBci.Core;

namespace EdgeBci.Device.Amplifiers;

/// <summary>An amplifier whose frames wait in a buffer, so that the loop may rest, and take many at once.</summary>
internal interface IBufferedAmplifier : IAmplifier
{
    /// <summary>If at least so many frames wait, fills the run with as many of them as share their flags.</summary>
    /// <param name="frames">At most <see cref="FrameRun.MostFrames"/>, and less than half a second's worth.</param>
    /// <param name="now">The clock's time, which the caller has just read.</param>
    bool TryRead(FrameRun run, int frames, long now);
}
