using System;

namespace EdgeBci.Core;

/// <summary>The flags of a whole frame.</summary>
[Flags]
internal enum FrameMarks
{
    None = 0,

    /// <summary>
    /// This frame was lost, and its counts mean nothing. Sources send one for each lost frame, to keep the clock.
    /// </summary>
    Gap = 1,

    /// <summary>The first frame of a run: filters restart, adaptation carries over.</summary>
    Restart = 2,

    /// <summary>The source, which has a clock, finds that frames do not come at the declared rate.</summary>
    WrongRate = 4,
}
