using System;

namespace EdgeBci.Core.Protocol;

/// <summary>The events that a host can subscribe to.</summary>
[Flags]
internal enum Streams
{
    None = 0,
    Frames = 1,
    Decisions = 2,
}
