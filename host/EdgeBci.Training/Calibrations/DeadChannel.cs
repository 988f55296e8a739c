using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Sessions;
using EdgeBci.Training.Signals;

namespace EdgeBci.Training.Calibrations;

/// <summary>A channel that carried no EEG for so much of a session that losing it costs less than losing those trials.</summary>
/// <param name="Fault">"railed" or "flat".</param>
/// <param name="Share">Of the session's time, from 0 to 1.</param>
internal sealed record DeadChannel(string Name, string Fault, double Share)
{
    private const double MostShare = 0.2;

    public static IReadOnlyList<DeadChannel> FindIn(Session session)
    {
        // Time when no channel moves, such as the padding at a file's end, is no one channel's fault.
        long all = -1L >>> (64 - session.Channels.Count);
        HopHealth[] hops = [.. session.Runs.SelectMany(run => run.Health).Where(hop => !hop.Gap)];
        HopHealth[] live = [.. hops.Where(hop => (hop.Railed | hop.Flat) != all)];
        hops = live.Length > 0 ? live : hops;
        HopHealth[] faulty = [.. hops.Where(hop => !hop.IsSound)];
        return [.. session.Channels.Select((name, channel) =>
        {
            int railed = faulty.Count(hop => ((hop.Railed >> channel) & 1) != 0);
            int flat = faulty.Count(hop => ((hop.Flat >> channel) & 1) != 0);
            return new DeadChannel(name, railed > flat ? "railed" : "flat", (railed + flat) / Math.Max(1.0, hops.Length));
        }).Where(channel => channel.Share > MostShare)];
    }

    /// <exception cref="InputException">Fewer than two channels are left.</exception>
    public static Session Remove(IReadOnlyList<DeadChannel> dead, Session session)
    {
        int[] kept = [.. Enumerable.Range(0, session.Channels.Count).Where(c => dead.All(d => d.Name != session.Channels[c]))];
        return dead.Count == 0 ? session
            : kept.Length >= 2 ? session.WithChannels(kept)
            : throw new InputException(
                $"Fewer than two channels carry a signal: {string.Join("; ", dead.Take(8))}.",
                $"Check the electrodes and the unit ({Setting.Unit}) with {Operation.Inspect}, or choose others with "
                + $"{Setting.Channels}.");
    }

    public override string ToString() => FormattableString.Invariant($"{Name} is {Fault} for {100 * Share:0}% of the time");
}
