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
        // A rail hides whatever else happens to its channel, so those come last.
        _faults =
        [
            .. faults.OrderBy(fault => fault.Kind is FaultKind.Rail or FaultKind.Off).Select((fault, index) =>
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

    private static int[] Targets(Fault fault, IReadOnlyList<string> channels)
    {
        if (fault.Channel is null)
        {
            return [.. Enumerable.Range(0, channels.Count)];
        }

        int channel = IndexOf(fault.Channel, fault, channels);
        if (fault.Kind != FaultKind.Bridge)
        {
            return [channel];
        }

        int partner = fault.Partner is null ? Nearest(channel, channels) : IndexOf(fault.Partner, fault, channels);
        return partner != channel
            ? [channel, partner]
            : throw new FormatException($"Cannot use the fault '{fault}': a bridge joins two electrodes, as in bridge:C3+Cz@10.");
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
