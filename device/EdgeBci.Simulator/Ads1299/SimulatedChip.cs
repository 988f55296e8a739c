namespace EdgeBci.Simulator.Ads1299;

/// <summary>A simulated ADS1299's modes and conversions, in time (TI SBAS499C, 9.4). Times are in nanoseconds.</summary>
internal sealed class SimulatedChip
{
    public const long Never = long.MaxValue;

    private const double NominalHertz = 2.048e6;
    private const long ReferenceStartUp = 150_000_000;

    private readonly Scalp _scalp;
    private readonly AnalogFrontEnd _frontEnd;
    private readonly Action<string> _report;
    private readonly bool _first;
    private long _startedAt;
    private long _conversions;
    private long _referenceOnAt;
    private bool _stopping;

    public SimulatedChip(Scalp scalp, int index, int channels, SimulatedBoardOptions options, Action<string> report)
    {
        _scalp = scalp;
        _first = index == 0;
        _report = report;
        Tick = 1e9 / (NominalHertz * (1 + (_first || options.SharedClock ? options.ClockError : options.SecondClockError)));
        Registers = new ChipRegisters(channels);
        Output = new byte[3 + (3 * channels)];
        _frontEnd = new AnalogFrontEnd(Registers, scalp, index * channels, channels, options);
    }

    public ChipRegisters Registers { get; }

    /// <summary>One period of the chip's clock.</summary>
    public double Tick { get; }

    /// <summary>The newest frame.</summary>
    public byte[] Output { get; }

    public bool DataReady { get; set; }

    public bool ReadsContinuously { get; set; } = true;

    public bool InStandby { get; set; }

    public long NextConversion { get; private set; } = Never;

    public long Conversions { get; private set; }

    /// <summary>When the chip got its supply and its clock; <see cref="Never"/> while it lacks either.</summary>
    public long PoweredAt { get; private set; }

    /// <summary>A fault to inject: writes to registers have no effect.</summary>
    public bool IgnoresWrites { get; set; }

    /// <summary>A fault to inject: the data-out line is stuck at this byte.</summary>
    public byte? StuckOutput { get; set; }

    public void PowerUp(long now)
    {
        Reset();
        PoweredAt = now;
    }

    public void Reset()
    {
        Registers.Reset();
        (ReadsContinuously, InStandby, DataReady) = (true, false, false);
        NextConversion = Never;
    }

    public void Start(long now)
    {
        if (NextConversion != Never)
        {
            _report("START while converting, on which the data sheet contradicts itself");
        }

        _stopping = Registers.SingleShot;
        Schedule(now);
    }

    public void Stop() => _stopping = true;

    public void Write(int address, byte value, long now)
    {
        if (IgnoresWrites)
        {
            return;
        }

        bool referenceWasOn = Registers.ReferenceOn;
        if (Registers.Write(address, value) is { } breach)
        {
            _report($"writing {value:X2} to register {address:X2} {breach}");
        }

        _referenceOnAt = referenceWasOn ? _referenceOnAt : now;
        if (address == 0x01 && NextConversion != Never)
        {
            Schedule(now);
        }
    }

    public void Convert()
    {
        long now = NextConversion;
        _scalp.MoveTo(now, _first);
        if (_scalp.Ended || InStandby)
        {
            NextConversion = Never;
            return;
        }

        if (!Registers.ReferenceOn || now - _referenceOnAt < ReferenceStartUp)
        {
            _report("a conversion with the reference off, or on for less than 150 ms");
        }

        _frontEnd.Convert((_conversions + 4) * Registers.Period, Output);
        DataReady = true;
        Conversions++;
        _conversions++;
        NextConversion = _stopping ? Never : ConversionTime();
    }

    private void Schedule(long now)
    {
        (_startedAt, _conversions) = (now, 0);
        NextConversion = ConversionTime();
    }

    // The filter settles for four conversions and nine clock periods before the first frame.
    private long ConversionTime() => _startedAt + (long)((((_conversions + 4) * Registers.Period) + 9) * Tick);
}
