using System;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core;

/// <summary>Consecutive frames that share their flags, so that an interpreter pays for them once.</summary>
internal sealed class FrameRun(int channels)
{
    public const int MostFrames = 64;

    /// <summary>The words from one frame to the next in <see cref="Counts"/>. Those beyond the channels are zero.</summary>
    public readonly int Width = BlockKernels.Padded(channels);

    public readonly int[] Counts = new int[MostFrames * BlockKernels.Padded(channels)];

    /// <summary>The flags of every frame of the run.</summary>
    public readonly Frame Flags = new(channels);

    public int Length;

    /// <summary>One of the frames. It holds until the next call.</summary>
    public Frame FrameAt(int row)
    {
        Array.Copy(Counts, row * Width, Flags.Counts, 0, channels);
        return Flags;
    }
}
