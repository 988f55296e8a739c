namespace EdgeBci.Core.Tests.Pinned;

/// <summary>Spoils frame <paramref name="n"/> of a stretch, in integers alone.</summary>
internal delegate void Spoiler(Frame frame, int n, int rate);

/// <summary>A part of a script, with checksums of its own.</summary>
internal sealed record Stretch(string Name, int Seconds, Spoiler Spoil = null)
{
    /// <summary>All are given at the stretch's start, each for so many frames later.</summary>
    public (ControlKind Kind, int Value, int Delay)[] Controls { get; init; } = [];
}
