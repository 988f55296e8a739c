namespace EdgeBci.Recordings.Reading;

/// <summary>
/// The mean, deviation and extremes of the values that are numbers. Sums are taken about the first, to keep precision.
/// </summary>
internal sealed class Moments
{
    private double _origin;
    private double _sum;
    private double _squares;

    public long Count { get; private set; }

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Greatest { get; private set; } = double.NegativeInfinity;

    public double Mean => _origin + (_sum / Count);

    public double Deviation => Math.Sqrt(Math.Max(0, (_squares - (_sum * _sum / Count)) / Count));

    public static Moments Of(ReadOnlySpan<double> values)
    {
        var moments = new Moments();
        moments.Add(values);
        return moments;
    }

    public void Add(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (double.IsNaN(value))
            {
                continue;
            }

            _origin = Count++ == 0 ? value : _origin;
            _sum += value - _origin;
            _squares += (value - _origin) * (value - _origin);
            Least = value < Least ? value : Least;
            Greatest = value > Greatest ? value : Greatest;
        }
    }
}
