namespace EdgeBci.Simulator.Ads1299;

/// <summary>
/// The electrodes that a board's chips share. The signal moves on a sample at each conversion of the first chip.
/// </summary>
internal sealed class Scalp(IElectrodeSignal signal, int inputs, double contactOhms)
{
    private readonly double[] _microvolts = new double[inputs];
    private long _firstChipTime = long.MinValue / 2;
    private bool _ahead;

    /// <summary>Each input's contact impedance. Infinity is an electrode that is off, or an input that has none.</summary>
    public double[] Ohms { get; } =
        [.. Enumerable.Range(0, inputs).Select(c => c < signal.Channels.Count ? contactOhms : double.PositiveInfinity)];

    public bool Ended { get; private set; }

    public double this[int input] => _microvolts[input];

    /// <summary>Moves to the sample for a conversion at this time; a second chip gets the nearest one.</summary>
    public void MoveTo(long nanoseconds, bool firstChip)
    {
        if (!_ahead && (firstChip || nanoseconds - _firstChipTime > 0.5e9 / signal.Rate))
        {
            Ended = Ended || !signal.Next(_microvolts.AsSpan(0, signal.Channels.Count));
            _ahead = true;
        }

        if (firstChip)
        {
            _firstChipTime = nanoseconds;
            _ahead = false;
        }
    }
}
