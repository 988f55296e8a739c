using System;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>One band's band-pass, and its output over the last hop. The trainer sees the signal through this too.</summary>
internal sealed class BandSamples(Format2Model model, int[] sections)
{
    /// <summary>Every second working sample, counts Q4.</summary>
    public readonly int[] Block = new int[model.HopSamples * model.Width];

    private readonly int[] _state = new int[BlockKernels.BandPassStateRows * model.Width];

    /// <summary>Returns how many values were held at the limit.</summary>
    public int Filter(HopBuffer hop)
    {
        if (hop.RestartedAt >= 0)
        {
            // x[n-1] = x[n-2] = x[n], so that an electrode's offset leaves no trace.
            Array.Clear(_state, 0, _state.Length);
            Array.Copy(hop.Samples, 0, _state, 0, model.Width);
            Array.Copy(hop.Samples, 0, _state, model.Width, model.Width);
        }

        return model.Kernels.BandPass(hop.Samples, sections, _state, Block, model.Hop, model.Width);
    }

    public void Transfer(StateCodec codec) => codec.Ints(_state);
}
