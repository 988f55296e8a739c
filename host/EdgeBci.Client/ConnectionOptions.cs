using EdgeBci.Transport;

namespace EdgeBci.Client;

/// <summary>How to reach a device outside this process.</summary>
internal record ConnectionOptions
{
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(5);

    public int Baud { get; init; } = SerialLine.DefaultBaud;

    /// <summary>How long a device may be silent. If null, <see cref="DefaultTimeout"/>, and longer while ssh logs in.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>A file that <c>ssh</c> reads in place of the user's own configuration.</summary>
    public string? SshConfig { get; init; }
}
