namespace EdgeBci.Simulator.Wearing;

/// <summary>Who is simulated, on which day, and with which electrodes.</summary>
internal sealed record WearerOptions
{
    public const double DefaultRate = 250;

    public static IReadOnlyList<string> DefaultChannels { get; } = ["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4"];

    /// <summary>Picks the person: where the rhythms arise, their frequencies, and how well they respond.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>Picks the session: gains, offsets, impedances, cap placement, and the signal itself.</summary>
    public int Day { get; init; } = 1;

    /// <summary>A name with no standard position gets an arbitrary place on the scalp.</summary>
    public IReadOnlyList<string> Channels { get; init; } = DefaultChannels;

    public double Rate { get; init; } = DefaultRate;

    public double MainsHertz { get; init; } = 50;

    /// <summary>Scales the response to imagery: 1 is a good user, and 0 has no control at all.</summary>
    public double Skill { get; init; } = 1;
}

/// <summary>A simulated person in a dry-electrode headset. Any thread may tell them what to do while another samples.</summary>
internal sealed class Wearer : IElectrodeSignal
{
    private readonly Brain _brain;
    private readonly DryElectrode[] _electrodes;
    private readonly double[] _sources;
    private readonly double _mainsCyclesPerSample;
    private volatile Imagery _imagery;
    private double _mainsCycle;

    public Wearer(int seed = 1, int day = 1)
        : this(new WearerOptions { Seed = seed, Day = day })
    {
    }

    public Wearer(WearerOptions options)
    {
        Channels = options.Channels;
        Rate = options.Rate;
        _brain = new Brain(options.Seed, options.Day, Rate, options.Skill);
        _electrodes = [.. Channels.Select(name => new DryElectrode(name, options.Seed, options.Day, Rate, _brain.Dipoles))];
        _sources = new double[_brain.Dipoles.Count];
        _mainsCyclesPerSample = options.MainsHertz / Rate;
    }

    public IReadOnlyList<string> Channels { get; }

    public double Rate { get; }

    /// <summary>What the wearer imagines from the next sample on. The rhythms follow within about half a second.</summary>
    public Imagery Imagery
    {
        get => _imagery;
        set => _imagery = value;
    }

    /// <summary>Closed eyes triple the occipital alpha, and do not blink.</summary>
    public bool EyesClosed { get; set; }

    /// <summary>Scales the occipital alpha: 1 is usual.</summary>
    public double AlphaStrength { get; set; } = 1;

    public double ImpedanceOhms(int channel) => _electrodes[channel].Ohms;

    /// <summary>Loosens or reseats an electrode. Its noise and mains follow.</summary>
    public void SetImpedance(int channel, double ohms) => _electrodes[channel].Ohms = ohms;

    public bool Next(Span<double> microvolts)
    {
        _brain.Next(_imagery, EyesClosed, AlphaStrength, _sources);
        _mainsCycle += _mainsCyclesPerSample;
        _mainsCycle -= Math.Floor(_mainsCycle);
        (double, double) mains = double.SinCosPi(2 * _mainsCycle);
        for (int channel = 0; channel < _electrodes.Length; channel++)
        {
            microvolts[channel] = _electrodes[channel].Next(_sources, mains);
        }

        return true;
    }
}
