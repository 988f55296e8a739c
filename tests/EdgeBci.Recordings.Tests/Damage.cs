namespace EdgeBci.Recordings.Tests;

/// <summary>Seeded harm to a file's bytes.</summary>
internal static class Damage
{
    private static readonly byte[][] Splinters =
    [
        [0], [0xFF, 0xFF, 0xFF, 0x7F], [0x7F, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF],
            [0, 0, 0, 0, 0, 0, 0, 0],
        .. ((string[])["-1", "99999999", "1e308", "NaN", "\"", "\n", ",", ";", "0", "\\", "[", "}", "null"])
            .Select(System.Text.Encoding.ASCII.GetBytes),
    ];

    public static byte[] To(byte[] original, Random random)
    {
        List<byte> bytes = [.. original];
        for (int harms = random.Next(1, 4); harms > 0 && bytes.Count > 0; harms--)
        {
            // Headers come first and hold most of what can go wrong.
            int at = random.Next(random.Next(bytes.Count) + 1);
            byte[] splinter = random.Next(3) == 0 ? [(byte)random.Next(256)] : Splinters[random.Next(Splinters.Length)];
            int removed = random.Next(10) switch { 0 => 0, 1 => random.Next(40), 2 => bytes.Count, _ => splinter.Length };
            bytes.RemoveRange(at, Math.Min(removed, bytes.Count - at));
            bytes.InsertRange(at, splinter);
        }

        return [.. bytes];
    }
}
