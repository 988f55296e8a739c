using EdgeBci.Client;
using EdgeBci.Link.Devices;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Studio.Cues;

namespace EdgeBci.Studio.Live;

/// <summary>
/// The wearer of the <c>sim</c> device, who sees the studio's cues. Their time is the simulation's, which may run fast or lag,
/// so a cue begins at the sample at which they hear of it.
/// </summary>
internal sealed class SimulatedPerson(LinkOptions link) : ICueClock, IDisposable
{
    public const string Address = "sim";

    private const int RecorderMegabytes = 50;

    // A loose electrode picks up mains. The lead-off current drives a lifted one to the rail.
    private const double LooseOhms = 8e6;
    private const double LiftedOhms = 100e6;

    // A store carries the model over to tomorrow, and gives the flight recorder a place.
    private readonly DirectoryInfo? _ownStore = link.Store is null ? Directory.CreateTempSubdirectory("edgebci-studio-") : null;
    private volatile Intent _intent = Intent.Rest;
    private Wearer? _wearer;
    private double[] _usualOhms = [];
    private int _spoiled;
    private long _sample;

    public int Day { get; set; } = link.Simulation.Wearer.Day;

    public LinkOptions Options => link with
    {
        Store = link.Store ?? _ownStore?.FullName,
        Simulation = link.Simulation with { Wearer = link.Simulation.Wearer with { Day = Day }, BeforeSample = Follow },
    };

    public double? Now => Volatile.Read(ref _sample);

    /// <summary>Call with each new connection.</summary>
    public void Prepare(DeviceClient client)
    {
        Wearer wearer = _wearer = client.InProcess()?.Wearer ?? throw new InputException("The simulated device has no wearer.");
        _usualOhms = [.. wearer.Channels.Select((_, channel) => wearer.ImpedanceOhms(channel))];
        (_intent, _spoiled) = (Intent.Rest, 0);
        if (_ownStore is not null && client.ReadConfig() is { RecorderMegabytes: 0 } config)
        {
            client.WriteConfig(config with { RecorderMegabytes = RecorderMegabytes });
        }
    }

    public void Imagine(string movement) => _intent = new Intent(Imageries.Find(movement) ?? Imagery.Rest, false, long.MaxValue);

    public void LoosenOne() => SpoilOne(LooseOhms);

    public void LiftOne() => SpoilOne(LiftedOhms);

    public void Reseat()
    {
        _spoiled = 0;
        foreach ((int channel, double ohms) in _usualOhms.Index())
        {
            _wearer?.SetImpedance(channel, ohms);
        }
    }

    public Func<double?> Begin(Prompt prompt, long timestamp)
    {
        long onset = Volatile.Read(ref _sample);
        _intent = new Intent(
            Imageries.Find(prompt.Code) ?? Imagery.Rest, prompt.Phase == RunPhase.EyesClosed,
            onset + (long)(prompt.Seconds * link.Simulation.Wearer.Rate));
        return () => onset;
    }

    public void Interrupt() => _intent = Intent.Rest;

    public void Dispose() => _ownStore?.Delete(recursive: true);

    /// <summary>Another one each time, beginning with the third, which is C3 in the usual montage.</summary>
    private void SpoilOne(double ohms) => _wearer?.SetImpedance((2 + _spoiled++) % _usualOhms.Length, ohms);

    private void Follow(Wearer wearer, long sample)
    {
        Volatile.Write(ref _sample, sample);
        Intent intent = _intent is var latest && sample < latest.Until ? latest : Intent.Rest;
        (wearer.Imagery, wearer.EyesClosed) = (intent.Imagery, intent.EyesClosed);
    }

    private sealed record Intent(Imagery Imagery, bool EyesClosed, long Until)
    {
        public static Intent Rest { get; } = new(Imagery.Rest, false, 0);
    }
}
