using EdgeBci.Link.Devices;

namespace EdgeBci.Studio;

/// <param name="Folder">Where recordings, models and reports are kept. The page can reach no file outside it.</param>
internal sealed record StudioOptions(string Folder)
{
    public const int UsualPort = 8642;

    /// <summary>Zero is any free port. Null is <see cref="UsualPort"/> or, if that is taken, any.</summary>
    public int? Port { get; init; }

    /// <summary>An address to connect to at once.</summary>
    public string? Device { get; init; }

    public LinkOptions Link { get; init; } = new();
}
