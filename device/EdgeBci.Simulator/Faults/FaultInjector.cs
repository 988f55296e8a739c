using System.Globalization;
using EdgeBci.Core;
using EdgeBci.Electrodes;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Simulator.Faults;

/// <summary>Spoils a stream of frames, simulated or real, in place.</summary>
internal sealed class FaultInjector
{
    private readonly ActiveFault[] _faults;
    private long _sample;

    /// <exception cref="FormatException">A fault names a channel that is not there. The message is for the user.</exception>
    public FaultInjector(IEnumerable<Fault> faults, IReadOnlyList<string> channels, double rate, int seed = 1)
    {
        _faults =
        [
            .. faults.OrderBy(Stage).Select((fault, index) =>
                new ActiveFault(fault, Targets(fault, channels), rate, new SeededNoise("fault", seed, index))),
        ];
    }

    /// <exception cref="FormatException">A fault could never strike a signal of these channels and this length.</exception>
    public static void Check(IEnumerable<Fault> faults, IReadOnlyList<string> channels, double seconds)
    {
        foreach (Fault fault in faults)
        {
            _ = Targets(fault, channels);
            if (fault.Start >= seconds)
            {
                throw new FormatException(FormattableString.Invariant(
                    $"Cannot use the fault '{fault}': the signal ends at {seconds:0.#} s. Start it earlier."));
            }
        }
    }

    /// <summary>Call once for each frame, in order, after its source has refilled counts and flags.</summary>
    public void Apply(Frame frame)
    {
        foreach (ActiveFault fault in _faults)
        {
            fault.Apply(frame, _sample);
        }

        _sample++;
    }

    /// <summary>Faults act in the order in which the signal meets them, and otherwise as given.</summary>
    private static int Stage(Fault fault) => fault.Kind switch
    {
        FaultKind.NoWearer or FaultKind.NoWearerPink => 0,
        FaultKind.Rail or FaultKind.Off => 2,
        FaultKind.Lost => 3,
        _ => 1,
    };

    private static int[] Targets(Fault fault, IReadOnlyList<string> channels)
    {
        if (fault.Channel is null)
        {
            return [.. Enumerable.Range(0, channels.Count)];
        }

        int channel = IndexOf(fault.Channel, fault, channels);
        if (!fault.JoinsTwo)
        {
            return [channel];
        }

        int partner = fault.Partner is null ? Nearest(channel, channels) : IndexOf(fault.Partner, fault, channels);
        return partner != channel
            ? [channel, partner]
            : throw new FormatException(
                $"Cannot use the fault '{fault}': it takes two electrodes, as in {Fault.NameOf(fault.Kind)}:C3+Cz@10.");
    }

    private static int IndexOf(string name, Fault fault, IReadOnlyList<string> channels)
    {
        int index = channels.Select(ElectrodeName.Normalise).ToList()
            .FindIndex(channel => channel == ElectrodeName.Normalise(name));
        if (index < 0 && int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int position))
        {
            index = position - 1;
        }

        return index >= 0 && index < channels.Count
            ? index
            : throw new FormatException(
                $"Cannot use the fault '{fault}': there is no channel '{name}'. Use one of {string.Join(", ", channels)}.");
    }

    private static int Nearest(int channel, IReadOnlyList<string> channels)
    {
        // Where positions are unknown, the next input stands in for the nearest electrode.
        double Distance(int other) => (Montage.Find(channels[channel]), Montage.Find(channels[other])) is ({ } a, { } b)
            ? Math.Round(a.AngleTo(b), 6)
            : Math.PI + Math.Abs(other - channel);

        return Enumerable.Range(0, channels.Count).Where(other => other != channel).OrderBy(Distance).FirstOrDefault(channel);
    }
}
