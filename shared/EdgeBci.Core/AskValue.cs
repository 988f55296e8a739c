namespace EdgeBci.Core;

/// <summary>
/// The value of <see cref="ControlKind.Ask"/>: milliseconds in bits 0 to 15, and a confidence in Q15 above them.
/// </summary>
internal static class AskValue
{
    /// <summary>Ends an open ask with no answer.</summary>
    public const int Cancel = 0;

    /// <summary>A wearer needs a moment to react, and the first window half a second more.</summary>
    public const int LeastMilliseconds = 1000;

    public const int MostMilliseconds = 60_000;

    /// <param name="confidence">Q16 and under one, or 0 for the model's own.</param>
    public static int Of(int milliseconds, int confidence) => ((confidence >> 1) << 16) | milliseconds;

    public static int Milliseconds(int value) => value & 0xFFFF;

    /// <summary>Q16.</summary>
    public static int Confidence(int value) => ((value >> 16) & 0x7FFF) << 1;
}
