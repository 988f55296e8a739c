using System.Text;
using EdgeBci.Device.Ads1299;
using EdgeBci.Device.Ports;
using EdgeBci.Simulator.Ads1299;

namespace EdgeBci.Simulator.Cyton;

/// <summary>
/// A Cyton that behaves as the sources of OpenBCI's firmware 1, 2 or 3 do, behind a dongle that it polls, a radio that loses
/// packets and a USB driver that delivers in lumps. Its converters are simulated ADS1299s, wired as on the board.
/// </summary>
internal sealed class CytonEmulator
{
    private const string ChannelLetters = "12345678QWERTYUI";
    private const int ConversionTicks = 8192;
    private const int ResetMicroseconds = 600_000;

    private readonly IClock _clock;
    private readonly int _firmware;
    private readonly CytonDongle _dongle;
    private readonly CytonReplies _replies;
    private readonly ChipRegisters[] _chips;
    private readonly AnalogFrontEnd[] _frontEnds;
    private readonly byte[][] _previous;
    private readonly Queue<(long Due, byte Value)> _output = new();
    private readonly StringBuilder _command = new();
    private bool _daisyInUse;
    private long _startedAt;
    private long _packets;
    private long _lastPoll;

    /// <param name="signal">250 Hz. More than 8 channels give the board a Daisy.</param>
    /// <param name="clock">Packets fall due by it.</param>
    /// <param name="options">Its noise, contact and clock error apply.</param>
    /// <param name="firmware">The major version, of the board and of its radios.</param>
    public CytonEmulator(IElectrodeSignal signal, IClock clock, SimulatedBoardOptions options, int firmware = 3)
    {
        SimulatedBoardOptions wired = options with { Reference = ReferenceWiring.Srb2, SeriesOhms = 2200 };
        (_clock, _lastPoll) = (clock, clock.Microseconds);
        (_firmware, _dongle, _replies) = (firmware, new CytonDongle(firmware), new CytonReplies(firmware));
        PacketMicroseconds = 4000 / (1 + options.ClockError);
        _chips = signal.Channels.Count > 8 ? [new(8), new(8)] : [new(8)];
        Scalp = new Scalp(signal, 8 * _chips.Length, options.ContactOhms);
        _frontEnds = [.. _chips.Select((chip, i) => new AnalogFrontEnd(chip, Scalp, 8 * i, 8, wired))];
        _previous = [.. _chips.Select(_ => new byte[27])];
        _daisyInUse = _chips.Length == 2;
        SetDefaults();
    }

    public Scalp Scalp { get; }

    public bool IsStreaming { get; private set; }

    public bool IsSwitchedOn { get; set; } = true;

    /// <summary>Bytes are handed over only at multiples of this.</summary>
    public int BurstMicroseconds { get; set; } = 1;

    /// <summary>From a packet's number since the start of the stream and its bytes, to the bytes that arrive.</summary>
    public Func<long, byte[], byte[]> Radio { get; set; } = (_, packet) => packet;

    private double PacketMicroseconds { get; }

    public int Read(Span<byte> buffer)
    {
        Advance();
        long released = _clock.Microseconds / BurstMicroseconds * BurstMicroseconds;
        int count = 0;
        while (count < buffer.Length && _output.TryPeek(out (long Due, byte Value) next) && next.Due <= released)
        {
            buffer[count++] = _output.Dequeue().Value;
        }

        return count;
    }

    public void Write(string text)
    {
        Advance();
        if (IsSwitchedOn)
        {
            _dongle.Write(text);
        }
        else if (_firmware > 1 && text.Length > 0)
        {
            Send(Encoding.ASCII.GetBytes("Failure: Communications timeout - Device failed to poll Host$$$"), _clock.Microseconds);
        }
    }

    private void Advance()
    {
        while (IsSwitchedOn && NextPoll() is long due && due <= _clock.Microseconds)
        {
            _lastPoll = due;
            if (IsStreaming)
            {
                SendPacket();
            }

            foreach (char letter in _dongle.Poll())
            {
                Hear(letter);
            }
        }
    }

    private long NextPoll() =>
        IsStreaming ? _startedAt + (long)((_packets + 1) * PacketMicroseconds) : _lastPoll + _dongle.PollMicroseconds;

    private void Hear(char letter)
    {
        _command.Append(letter);
        if (_command.Length == _command[0] switch { 'x' => 9, 'z' => 5, _ => 1 })
        {
            string reply = Obey(_command.ToString());
            Send(Encoding.ASCII.GetBytes(IsStreaming ? "" : reply), _lastPoll + (_command[0] == 'v' ? ResetMicroseconds : 0));
            _command.Clear();
        }
    }

    private string Obey(string command) => command[0] switch
    {
        'v' when _firmware > 1 || !IsStreaming => Reset(),
        'b' or 's' => SetStreaming(command == "b"),
        'd' => SetDefaults(),
        'c' or 'C' => UseDaisy(command == "C"),
        '0' or '-' => SelectInput(command == "0" ? 1 : 5),
        'x' => command[8] == 'X' ? SetChannel(command) : _replies.NoLatch("9th", 'X'),
        'z' => command[4] == 'Z' ? SetCurrent(command) : _replies.NoLatch("5th", 'Z'),
        _ => "",
    };

    private string Reset()
    {
        (IsStreaming, _daisyInUse) = (false, _chips.Length == 2);
        SetDefaults();
        return _replies.Banner(_daisyInUse);
    }

    private string SetStreaming(bool on)
    {
        (IsStreaming, _startedAt, _packets) = (on, _lastPoll, 0);
        return "";
    }

    private string SetDefaults()
    {
        foreach (ChipRegisters chip in _chips)
        {
            chip.Write(0x04, 0x02);
            chip.Write(0x0F, 0);
            chip.Write(0x10, 0);
            for (int c = 0; c < 8; c++)
            {
                chip.Write(0x05 + c, 0x68);
            }
        }

        return _replies.Defaults;
    }

    private string UseDaisy(bool wanted)
    {
        bool was = _daisyInUse;
        _daisyInUse = wanted && _chips.Length == 2;
        return wanted ? _replies.DaisyWanted(was, _daisyInUse) : was ? _replies.DaisyRemoved : "";
    }

    private string SelectInput(int multiplexer)
    {
        foreach (ChipRegisters chip in _chips)
        {
            chip.Write(0x02, 0xD0);
            for (int address = 0x05; address <= 0x0C; address++)
            {
                chip.Write(address, (byte)((chip[address] & 0xF8) | multiplexer));
            }
        }

        return _replies.InputSelected;
    }

    private string SetChannel(string command)
    {
        int c = ChannelLetters.IndexOf(command[1], StringComparison.Ordinal);
        int Digit(int at) => command[at] - '0';
        _chips[c / 8].Write(0x05 + (c % 8), (byte)((Digit(2) << 7) | (Digit(3) << 4) | (Digit(6) << 3) | Digit(4)));
        return _replies.ChannelSet(c + 1);
    }

    private string SetCurrent(string command)
    {
        int c = ChannelLetters.IndexOf(command[1], StringComparison.Ordinal);
        ChipRegisters chip = _chips[c / 8];
        for (int side = 0; side < 2; side++)
        {
            chip.Write(0x0F + side, (byte)((chip[0x0F + side] & ~(1 << (c % 8))) | ((command[2 + side] - '0') << (c % 8))));
        }

        return _replies.CurrentSet(c + 1);
    }

    private void SendPacket()
    {
        Scalp.MoveTo(0, firstChip: true);
        byte[] packet = [0xA0, (byte)_packets, .. Sample(), 0, 0, 0, 0, 0, 0, 0xC0];
        Send(Scalp.Ended ? [] : Radio(_packets, packet), _lastPoll);
        _packets++;
    }

    // With a Daisy the chips take turns, the Daisy on even counters, and each sends the mean of its last two samples.
    private byte[] Sample()
    {
        byte[] samples = [];
        for (int chip = 0; chip < _chips.Length; chip++)
        {
            byte[] frame = new byte[27];
            _frontEnds[chip].Convert((_packets + 4) * ConversionTicks, frame);
            if (chip == (_daisyInUse ? 1 - (_packets % 2) : 0))
            {
                samples = _daisyInUse ? Mean(frame, _previous[chip]) : frame[3..];
            }

            _previous[chip] = frame;
        }

        return samples;
    }

    private static byte[] Mean(byte[] a, byte[] b)
    {
        static int Code(byte[] frame, int c) =>
            ((sbyte)frame[3 + (3 * c)] << 16) | (frame[4 + (3 * c)] << 8) | frame[5 + (3 * c)];
        return [.. Enumerable.Range(0, 24).Select(i => (byte)(((Code(a, i / 3) + Code(b, i / 3)) / 2) >> (16 - (8 * (i % 3)))))];
    }

    private void Send(byte[] bytes, long due)
    {
        foreach (byte value in bytes)
        {
            _output.Enqueue((due, value));
        }
    }
}
