namespace EdgeBci.Cli.Keys;

/// <summary>A key, by each system's number for it. Those of macOS and evdev are places on a US keyboard.</summary>
/// <param name="Keysym">From X11's keysymdef.h.</param>
/// <param name="VirtualKey">From WinUser.h.</param>
/// <param name="Quartz">From HIToolbox's Events.h.</param>
/// <param name="Evdev">From Linux's input-event-codes.h.</param>
internal sealed record Key(string Name, int Keysym, int VirtualKey, int Quartz, int Evdev)
{
    public const string Names =
        "A to Z, 0 to 9, F1 to F12, Left, Right, Up, Down, Space, Enter, Tab, Escape, Backspace, PageUp, PageDown, Home or End";

    public static IReadOnlyList<Key> All { get; } =
    [
        new("Left", 0xFF51, 0x25, 123, 105),
        new("Up", 0xFF52, 0x26, 126, 103),
        new("Right", 0xFF53, 0x27, 124, 106),
        new("Down", 0xFF54, 0x28, 125, 108),
        new("Space", 0x20, 0x20, 49, 57),
        new("Enter", 0xFF0D, 0x0D, 36, 28),
        new("Tab", 0xFF09, 0x09, 48, 15),
        new("Escape", 0xFF1B, 0x1B, 53, 1),
        new("Backspace", 0xFF08, 0x08, 51, 14),
        new("PageUp", 0xFF55, 0x21, 116, 104),
        new("PageDown", 0xFF56, 0x22, 121, 109),
        new("Home", 0xFF50, 0x24, 115, 102),
        new("End", 0xFF57, 0x23, 119, 107),
        .. Row("1234567890", 2, [18, 19, 20, 21, 23, 22, 26, 28, 25, 29]),
        .. Row("QWERTYUIOP", 16, [12, 13, 14, 15, 17, 16, 32, 34, 31, 35]),
        .. Row("ASDFGHJKL", 30, [0, 1, 2, 3, 5, 4, 38, 40, 37]),
        .. Row("ZXCVBNM", 44, [6, 7, 8, 9, 11, 45, 46]),
        .. ((int[])[122, 120, 99, 118, 96, 97, 98, 100, 101, 109, 103, 111])
            .Select((quartz, i) => new Key($"F{i + 1}", 0xFFBE + i, 0x70 + i, quartz, i < 10 ? 59 + i : 87 + i - 10)),
    ];

    public static Key? Named(string name) =>
        name.Equals("Return", StringComparison.OrdinalIgnoreCase)
            ? Named("Enter")
            : All.FirstOrDefault(key => key.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<Key> Row(string caps, int firstEvdev, int[] quartz) =>
        caps.Select((cap, i) => new Key($"{cap}", char.ToLowerInvariant(cap), cap, quartz[i], firstEvdev + i));
}
