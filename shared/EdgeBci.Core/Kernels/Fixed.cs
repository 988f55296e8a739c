namespace EdgeBci.Core.Kernels;

/// <summary>Scalar functions in fixed point. Their bits are part of every format that uses them.</summary>
internal static class Fixed
{
    public const int OneQ16 = 1 << 16;

    private const int Ln2Q16 = 45426;

    // ln(1 + i/32), Q16.
    private static readonly int[] LnTable =
    [
        0, 2017, 3973, 5873, 7719, 9515, 11262, 12965, 14624, 16242, 17821, 19364, 20870, 22343, 23783, 25193, 26573,
        27924, 29248, 30546, 31818, 33067, 34292, 35494, 36675, 37835, 38975, 40095, 41196, 42280, 43345, 44394, 45426,
    ];

    // 2^(-i/32), Q16.
    private static readonly int[] HalvingTable =
    [
        65536, 64132, 62757, 61413, 60097, 58809, 57549, 56316, 55109, 53928, 52773, 51642, 50535, 49452, 48393, 47356, 46341,
        45348, 44376, 43425, 42495, 41584, 40693, 39821, 38968, 38133, 37316, 36516, 35734, 34968, 34219, 33486, 32768,
    ];

    private static readonly int[] BitLengths =
    [
        0, 1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5,
        6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6,
    ];

    public static long Abs(long value) => value < 0 ? -value : value;

    public static long Min(long a, long b) => a < b ? a : b;

    public static long Max(long a, long b) => a > b ? a : b;

    public static long Clamp(long value, long limit) => value > limit ? limit : value < -limit ? -limit : value;

    /// <summary>ln(value / 2^fractionBits) in Q16, within 0.0003. Values below 1 count as 1.</summary>
    public static int Ln(long value, int fractionBits)
    {
        // Bring the leading bit to bit 21, by steps that suit the usual values: a variance near 1 in Q24.
        value = value < 1 ? 1 : value;
        int exponent = 21 - fractionBits;
        for (; value >= 1 << 28; exponent += 7)
        {
            value >>= 7;
        }

        int mantissa = (int)value;
        for (; mantissa < 1 << 21; exponent -= 7)
        {
            mantissa <<= 7;
        }

        int excess = BitLengths[mantissa >> 22];
        mantissa >>= excess;
        int index = (mantissa >> 16) - 32, low = LnTable[index];
        return ((exponent + excess) * Ln2Q16) + low + (((LnTable[index + 1] - low) * (mantissa & 0xFFFF)) >> 16);
    }

    /// <summary>e^-x for x >= 0, both in Q16, within 0.0001.</summary>
    public static int ExpMinus(long x)
    {
        long halvings = (Min(x, 12 * OneQ16) << 16) / Ln2Q16;
        int index = (int)(halvings >> 11) & 31, high = HalvingTable[index];
        return (high - (((high - HalvingTable[index + 1]) * ((int)halvings & 0x7FF)) >> 11)) >> (int)(halvings >> 16);
    }

    /// <summary>
    /// The square root, rounded down, by Newton's method. A good guess saves steps, and never changes the result.
    /// </summary>
    public static long Sqrt(long value, long guess)
    {
        if (value <= 0)
        {
            return 0;
        }

        // The first step lands at or above the root, and the others fall toward it.
        long root = guess < 2 ? 2 : guess;
        root = (root + (value / root)) >> 1;
        for (long next = (root + (value / root)) >> 1; next < root; next = (root + (value / root)) >> 1)
        {
            root = next;
        }

        return root;
    }
}
