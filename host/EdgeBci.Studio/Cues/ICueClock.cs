using System.Diagnostics;
using EdgeBci.Client;

namespace EdgeBci.Studio.Cues;

/// <summary>Places what the screen shows on the amplifier's sample clock.</summary>
internal interface ICueClock
{
    /// <summary>The sample being taken now, which may not have arrived yet; null while that is unknown.</summary>
    double? Now { get; }

    /// <summary>Notes that a prompt reached the screen at a <see cref="Stopwatch"/> time.</summary>
    /// <returns>The sample at that time. The answer improves as later samples arrive.</returns>
    Func<double?> Begin(Prompt prompt, long timestamp);

    /// <summary>Notes that the screen shows no prompt.</summary>
    void Interrupt()
    {
    }
}

/// <summary>The clock of a real device, as its samples' arrivals reveal it.</summary>
internal sealed class AmplifierClock(ISampleClock clock, Func<long>? timestamp = null) : ICueClock
{
    public double? Now => clock.SampleAt(timestamp?.Invoke() ?? Stopwatch.GetTimestamp());

    public Func<double?> Begin(Prompt prompt, long timestamp) => () => clock.SampleAt(timestamp);
}
