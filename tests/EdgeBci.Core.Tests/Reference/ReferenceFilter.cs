using EdgeBci.Models.Design;

namespace EdgeBci.Core.Tests.Reference;

/// <summary>One channel's halvings and band-pass, a sample at a time, in microvolts.</summary>
internal sealed class ReferenceFilter(int halvings, BandDesign band)
{
    private readonly double[][] _halvers = [.. Enumerable.Range(0, halvings).Select(_ => new double[2])];
    private readonly double[][] _history = [new double[2], new double[2], new double[2]];

    /// <summary>The newest sample at the working rate.</summary>
    public double Output => _history[2][0];

    /// <summary>Starts as if the input had always had this value.</summary>
    public void Prime(double x)
    {
        foreach (double[] past in _halvers.Append(_history[0]))
        {
            Array.Fill(past, x);
        }

        Array.Clear(_history[1]);
        Array.Clear(_history[2]);
    }

    /// <param name="frame">The frame's number. Each halving keeps the even samples of its input.</param>
    public void Push(double x, long frame)
    {
        foreach (double[] past in _halvers)
        {
            double smoothed = (x + (2 * past[0]) + past[1]) / 4;
            Shift(past, x);
            if (frame % 2 != 0)
            {
                return;
            }

            (x, frame) = (smoothed, frame / 2);
        }

        double y = Section(band.First, x, _history[0], _history[1]);
        double z = Section(band.Second, y, _history[1], _history[2]);
        Shift(_history[0], x);
        Shift(_history[1], y);
        Shift(_history[2], z);
    }

    private static double Section(BandPassSection section, double x, double[] inputs, double[] outputs) =>
        (section.Gain * (x - inputs[1])) - (section.A1 * outputs[0]) - (section.A2 * outputs[1]);

    private static void Shift(double[] past, double newest) => (past[0], past[1]) = (newest, past[0]);
}
