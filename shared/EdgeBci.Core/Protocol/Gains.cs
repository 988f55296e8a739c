namespace EdgeBci.Core.Protocol;

/// <summary>The gains of the ADS1299's input amplifier.</summary>
internal static class Gains
{
    public const int Default = 24;

    public const string List = "1, 2, 4, 6, 8, 12 or 24";

    public static bool IsValid(int gain) => Code(gain) >= 0;

    /// <summary>The value of the GAIN field, which is also a Cyton's gain digit; -1 for a gain that the chip lacks.</summary>
    public static int Code(int gain) => gain switch
    {
        1 => 0,
        2 => 1,
        4 => 2,
        6 => 3,
        8 => 4,
        12 => 5,
        24 => 6,
        _ => -1,
    };
}
