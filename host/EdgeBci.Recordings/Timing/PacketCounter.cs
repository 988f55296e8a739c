using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Timing;

/// <summary>The samples that a column of packet numbers shows to be lost.</summary>
/// <param name="Cycle">The samples after which it wraps, and so the loss that it cannot see; 0 if it never does.</param>
internal sealed record PacketCounter(List<Gap> Skips, int Cycle)
{
    /// <summary>Null if the numbers do not mostly rise by one steady step.</summary>
    public static PacketCounter? Read(IReadOnlyList<double> numbers)
    {
        IEnumerable<double> steps = numbers.Zip(numbers.Skip(1), (a, b) => b - a);
        double step = steps.Median();
        if (step is not (1 or 2) || steps.Count(other => other == step) < 0.7 * (numbers.Count - 1))
        {
            return null;
        }

        double most = numbers.Max();
        double wrap = !steps.Any(other => other < 0) || most > 255 ? 0
            : most >= 250 ? 256
            : most - numbers.Where(double.IsFinite).Min() + step;
        List<Gap> skips = [];
        (double last, int lastRow) = (double.NaN, 0);
        foreach ((int row, double number) in numbers.Index().Where(entry => double.IsFinite(entry.Item)))
        {
            // A number that falls back without a wrap is a restart, of unknown length.
            double rise = number >= last ? number - last : number - last + wrap;
            double lost = rise < 0 ? 1 : Math.Floor(rise / step) - (row - lastRow);
            if (lost >= 1)
            {
                Limits.CheckEvents(skips.Count + 1);
                skips.Add(new Gap(row, (long)Math.Min(lost, Limits.LostSamples + 1)));
            }

            (last, lastRow) = (number, row);
        }

        return new PacketCounter(skips, (int)(wrap / step));
    }
}
