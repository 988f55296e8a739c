using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>Room that the parts of one runtime share. Nothing in it outlives a step, so none of it is state.</summary>
internal sealed class Workspace
{
    public readonly MatrixRoot Root;

    /// <summary>Room for a hop of working samples, for a hop of any band's outputs, and for any band's projection.</summary>
    public readonly int[] Block;

    /// <summary>A value for each column of the widest block.</summary>
    public readonly long[] Columns;

    /// <summary>Sums of products of the channels.</summary>
    public readonly long[] Products;

    public Workspace(Format2Model model)
    {
        long outputs = 0;
        foreach (BandConstants band in model.Bands)
        {
            outputs = Fixed.Max(outputs, band.Outputs);
        }

        Root = new MatrixRoot(model.Kernels, model.Width);
        Block = new int[(int)Fixed.Max(model.Hop * model.Width, Fixed.Max(model.HopSamples, model.Width) * outputs)];
        Columns = new long[(int)outputs];
        Products = new long[model.Width * model.Width];
    }
}
