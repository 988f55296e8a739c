using EdgeBci.Device.Ads1299;

namespace EdgeBci.Device.Linux.Boards;

/// <summary>
/// How a board is wired. Pins are lines of the GPIO chip, which on a Pi are the BCM numbers; null is not connected.
/// </summary>
internal sealed record BoardProfile(string Name)
{
    private static readonly BoardProfile WithPanel = new("custom") { LedPin = 17, BuzzerPin = 22, ButtonPin = 27 };
    private static readonly BoardProfile PiEeg = WithPanel with { DataReadyPin = 26, Bias = BiasDrive.PiEeg };

    public static IReadOnlyList<BoardProfile> BuiltIn { get; } =
    [
        PiEeg with { Name = "pieeg8" },

        // The second chip's select is a plain pin. Its transfers go through CE1, which nothing listens to, to keep CE0 high.
        PiEeg with { Name = "pieeg16", SecondChipSelect = 1, SecondChipSelectPin = 19, SparePins = [13] },
        WithPanel with { Name = "ads1299-evm", DataReadyPin = 25, ResetPin = 24 },
        new("cyton") { Port = "/dev/ttyUSB0" },
        new("cyton-daisy") { Port = "/dev/ttyUSB0", HasDaisy = true },
    ];

    /// <summary>A Cyton's dongle. With it, only the GPIO chip and the panel's pins below apply.</summary>
    public string? Port { get; init; }

    public bool HasDaisy { get; init; }

    /// <summary>The label of the GPIO chip; null finds a Pi's header.</summary>
    public string? GpioChip { get; init; }

    public int? LedPin { get; init; }

    /// <summary>For a buzzer that makes its own tone.</summary>
    public int? BuzzerPin { get; init; }

    /// <summary>For a bare piezo on a hardware PWM channel.</summary>
    public int? BuzzerPwmChannel { get; init; }

    public int BuzzerPwmChip { get; init; }

    public int? ButtonPin { get; init; }

    public int SpiBus { get; init; }

    public int SpiHertz { get; init; } = 2_000_000;

    public int ChipSelect { get; init; }

    public int? ChipSelectPin { get; init; }

    /// <summary>Set for a board with two chips.</summary>
    public int? SecondChipSelect { get; init; }

    public int? SecondChipSelectPin { get; init; }

    public int? DataReadyPin { get; init; }

    public int? ResetPin { get; init; }

    public int? PowerDownPin { get; init; }

    public int? StartPin { get; init; }

    /// <summary>Pins that the board drives and the driver does not read.</summary>
    public int[] SparePins { get; init; } = [];

    public int ChannelsPerChip { get; init; } = 8;

    public DataRate Rate { get; init; } = DataRate.Sps250;

    public ReferenceWiring Reference { get; init; }

    public BiasDrive Bias { get; init; } = BiasDrive.Loop;

    public bool LeadOff { get; init; } = true;

    public bool SharedClock { get; init; }

    public int SeriesOhms { get; init; }

    /// <summary>Every pin that has a job, once for each job.</summary>
    public IEnumerable<int> Pins =>
        new[] { LedPin, BuzzerPin, ButtonPin, ChipSelectPin, SecondChipSelectPin, DataReadyPin, ResetPin, PowerDownPin, StartPin }
            .OfType<int>().Concat(SparePins);

    public Ads1299Settings ChipSettings => new()
    {
        ChannelsPerChip = ChannelsPerChip,
        Rate = Rate,
        Reference = Reference,
        Bias = Bias,
        LeadOff = LeadOff,
        SharedClock = SharedClock,
        SeriesOhms = SeriesOhms,
    };

    /// <param name="board">A built-in name, one for a Cyton with ":PORT" after it, or the path of a settings file.</param>
    public static BoardProfile Find(string board)
    {
        string[] parts = board.Split(':', 2);
        return (Named(parts[0]), parts) switch
        {
            ({ } profile, [_]) => profile,
            ({ Port: not null } cyton, [_, { Length: > 0 } port]) => cyton with { Port = port },
            _ when board.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || File.Exists(board) => BoardFile.Read(board),
            _ => throw new BoardException($"There is no board '{board}'. Give sim, {Names}, cyton:PORT or a settings file.")
            {
                IsBadInput = true,
            },
        };
    }

    public static string Names => string.Join(", ", BuiltIn.Select(profile => profile.Name));

    public static BoardProfile? Named(string name) =>
        BuiltIn.FirstOrDefault(profile => profile.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
