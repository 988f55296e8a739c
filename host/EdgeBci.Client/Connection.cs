using EdgeBci.Transport;

namespace EdgeBci.Client;

/// <summary>A byte stream to a device, with what a client must know about its kind.</summary>
internal sealed record Connection(string Address, Duplex Stream)
{
    /// <summary>Zero for a link that is fast enough not to matter.</summary>
    public double SecondsPerByte { get; init; }

    /// <summary>How long the first answer may take, unless the user has set a time limit.</summary>
    public TimeSpan GreetingTimeout { get; init; } = ConnectionOptions.DefaultTimeout;

    /// <summary>The same, for every later answer.</summary>
    public TimeSpan Timeout { get; init; } = ConnectionOptions.DefaultTimeout;

    /// <summary>The device's seconds for each real one.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>The samples' own times, where their source stamps them. Otherwise their arrivals tell the time.</summary>
    public ISampleClock? Clock { get; init; }

    /// <summary>What to tell a user when the link closes or stays silent.</summary>
    public Func<string> Advice { get; init; } = () => "Check that it is on and in range, then try again.";

    /// <summary>The device itself, if it runs inside this process. It ends with the conversation.</summary>
    public IDisposable? Device { get; init; }
}
