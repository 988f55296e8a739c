namespace EdgeBci.Recordings.Reading;

/// <summary>Brings the slower signals of a file of records up to the rate of the fastest.</summary>
/// <param name="perRecord">The samples in a record at the common rate.</param>
/// <param name="smooth">Whether a slot is EEG, which is interpolated. Other signals hold their last value.</param>
internal sealed class MixedRateSource(RecordSource records, long recordCount, int perRecord, Func<int, bool> smooth)
    : ISampleSource
{
    private const int Reach = SincKernel.HalfWidth;
    private const int Phases = 1024;

    private readonly double[]?[] _weights = new double[Phases][];

    public void Read(int[] slots, long start, int count, double[][] into, int at)
    {
        int[] full = [.. Enumerable.Range(0, slots.Length).Where(i => records.PerRecord(slots[i]) == perRecord)];
        if (full.Length > 0)
        {
            records.Read([.. full.Select(i => slots[i])], start, count, [.. full.Select(i => into[i])], at);
        }

        foreach (int i in Enumerable.Range(0, slots.Length).Except(full))
        {
            Stretch(slots[i], start, into[i].AsSpan(at, count));
        }
    }

    private void Stretch(int slot, long start, Span<double> into)
    {
        int per = records.PerRecord(slot);
        (long Sample, int Phase) Place(long n) =>
            ((n / perRecord * per) + (n % perRecord * per / perRecord),
                (int)(n % perRecord * per % perRecord * Phases / perRecord));

        long first = Math.Max(Place(start).Sample - Reach, 0);
        double[] own = new double[Math.Min(Place(start + into.Length - 1).Sample + Reach + 1, recordCount * per) - first];
        records.Read([slot], first, own.Length, [own], 0);
        bool interpolate = smooth(slot);
        for (int n = 0; n < into.Length; n++)
        {
            (long sample, int phase) = Place(start + n);
            into[n] = interpolate && phase != 0 ? Interpolate(own, (int)(sample - first), phase) : own[sample - first];
        }
    }

    private double Interpolate(double[] own, int sample, int phase)
    {
        double[] weights = _weights[phase] ??= Weights((double)phase / Phases);
        double change = 0;
        for (int tap = 0; tap < weights.Length; tap++)
        {
            change += weights[tap] * (own[Math.Clamp(sample + tap - Reach + 1, 0, own.Length - 1)] - own[sample]);
        }

        return own[sample] + change;
    }

    private static double[] Weights(double fraction)
    {
        double[] weights = [.. Enumerable.Range(1 - Reach, 2 * Reach).Select(tap => SincKernel.At(tap - fraction, 0.5))];
        double sum = weights.Sum();
        return [.. weights.Select(weight => weight / sum)];
    }
}
