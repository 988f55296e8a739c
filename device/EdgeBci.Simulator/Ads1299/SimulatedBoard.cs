using EdgeBci.Device.Ads1299;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Ports;

namespace EdgeBci.Simulator.Ads1299;

/// <summary>
/// One or two simulated ADS1299s on an SPI bus, with the real driver on top. It is stricter than the chip: whatever the data
/// sheet forbids or leaves open is listed in <see cref="Violations"/>. When the signal ends, DRDY stops.
/// </summary>
internal sealed class SimulatedBoard : IInputPin
{
    private const int PollNanoseconds = 2000;

    private readonly VirtualClock _clock;
    private readonly SimulatedBoardOptions _options;
    private readonly SimulatedChip[] _chips;
    private readonly SerialInterface[] _interfaces;
    private readonly List<string> _violations = [];

    /// <param name="signal">Up to 16 channels, at 250, 500 or 1000 Hz. The board has the fewest inputs that hold them.</param>
    /// <param name="clock">The board powers up at its present time.</param>
    /// <param name="options">A typical board if null.</param>
    public SimulatedBoard(IElectrodeSignal signal, VirtualClock clock, SimulatedBoardOptions? options = null)
    {
        int electrodes = signal.Channels.Count;
        if (electrodes > 16 || signal.Rate is not (250 or 500 or 1000))
        {
            throw new ArgumentException("A simulated board takes up to 16 channels at 250, 500 or 1000 Hz.", nameof(signal));
        }

        _clock = clock;
        _options = options ??= new SimulatedBoardOptions();
        int chips = electrodes > 8 ? 2 : 1;
        int perChip = electrodes <= 4 ? 4 : electrodes <= 6 ? 6 : 8;
        Scalp = new Scalp(signal, chips * perChip, options.ContactOhms);
        _chips = [.. Enumerable.Range(0, chips).Select(i => new SimulatedChip(Scalp, i, perChip, options, Report))];
        _interfaces = [.. _chips.Select(chip => new SerialInterface(chip, Report))];
        PowerCycle();

        Settings = new Ads1299Settings
        {
            ChannelsPerChip = perChip,
            Rate = (DataRate)(int)signal.Rate,
            Reference = options.Reference,
            SharedClock = options.SharedClock,
            SeriesOhms = options.SeriesOhms,
        };
        Wiring = new Ads1299Wiring(new Port(this, 0), this)
        {
            SecondSpi = chips == 2 ? new Port(this, 1) : null,
            IsSimulated = true,
        };
        Amplifier = new Ads1299Amplifier(Wiring, Settings, clock);
    }

    public IAmplifier Amplifier { get; }

    public Ads1299Wiring Wiring { get; }

    public Ads1299Settings Settings { get; }

    public Scalp Scalp { get; }

    public IReadOnlyList<SimulatedChip> Chips => _chips;

    /// <summary>Each kind of breach, once.</summary>
    public IReadOnlyList<string> Violations => _violations;

    /// <summary>A fault to inject: the DRDY line stays high.</summary>
    public bool DataReadyCut { get; set; }

    /// <summary>A fault to inject: DRDY does not fall for the conversion that is being made.</summary>
    public bool MissesConversion { get; set; }

    /// <summary>The first chip's DRDY.</summary>
    public bool IsActive
    {
        get
        {
            _clock.Spend(PollNanoseconds);
            if (!Ready())
            {
                _clock.CatchUp(NextEdge());
            }

            return Ready();
        }
    }

    public void Wait(int microseconds)
    {
        if (!Ready())
        {
            _clock.SleepUntil(Math.Min(NextEdge(), _clock.Nanoseconds + (microseconds * 1000L)));
        }
    }

    /// <summary>The supply dips, and the chips come back as from cold.</summary>
    public void PowerCycle()
    {
        for (int i = 0; i < _chips.Length; i++)
        {
            _chips[i].PowerUp(i > 0 && _options.SharedClock ? SimulatedChip.Never : _clock.Nanoseconds);
        }
    }

    public void Transfer(int chip, ReadOnlySpan<byte> write, Span<byte> read, int hertz)
    {
        Advance();
        long byteTime = 8_000_000_000 / hertz;
        _interfaces[chip].Exchange(write, read, _clock.Nanoseconds, byteTime);
        _clock.Spend(write.Length * byteTime);

        // The serial clock clears DRDY whether or not a chip is selected.
        foreach (SimulatedChip each in _chips)
        {
            each.DataReady = false;
        }

        if (_options.SharedClock && _chips.Length > 1
            && _chips[0].Registers.ClockOut == (_chips[1].PoweredAt == SimulatedChip.Never))
        {
            _chips[1].PowerUp(_chips[0].Registers.ClockOut ? _clock.Nanoseconds : SimulatedChip.Never);
        }
    }

    public void Report(string breach)
    {
        if (!_violations.Contains(breach))
        {
            _violations.Add(breach);
        }
    }

    private long NextEdge() => DataReadyCut ? SimulatedChip.Never : _chips[0].NextConversion;

    private bool Ready()
    {
        Advance();
        return _chips[0].DataReady && !DataReadyCut;
    }

    private void Advance()
    {
        while (true)
        {
            SimulatedChip next = _chips[^1].NextConversion < _chips[0].NextConversion ? _chips[^1] : _chips[0];
            if (next.NextConversion > _clock.Nanoseconds)
            {
                return;
            }

            next.Convert();
            next.DataReady &= !MissesConversion;
        }
    }

    private sealed class Port(SimulatedBoard board, int chip) : ISpi
    {
        public void Transfer(byte[] write, byte[] read) => board.Transfer(chip, write, read, board._options.SpiHertz);
    }
}
