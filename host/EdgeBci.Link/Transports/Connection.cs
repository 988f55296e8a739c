using EdgeBci.Device.Hosting.Links;
using EdgeBci.Link.Client;

namespace EdgeBci.Link.Transports;

/// <summary>A byte stream to a device, with what a client must know about its kind.</summary>
internal sealed record Connection(string Address, Duplex Stream)
{
    /// <summary>Zero for a link that is fast enough not to matter.</summary>
    public double SecondsPerByte { get; init; }

    /// <summary>How long the first answer may take, unless the user has set a time limit.</summary>
    public TimeSpan GreetingTimeout { get; init; } = LinkOptions.DefaultTimeout;

    /// <summary>What to tell a user when the link closes or stays silent.</summary>
    public Func<string> Advice { get; init; } = () => "Check that it is on and in range, then try again.";

    /// <summary>The device itself, if it runs inside this process.</summary>
    public InProcessDevice? Device { get; init; }
}
