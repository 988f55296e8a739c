namespace EdgeBci.Core.Bytes;

/// <summary>The CRC-32 of zlib and Ethernet, held in <c>int</c> because nanoFramework mishandles unsigned values.</summary>
internal static class Crc32
{
    /// <summary>The CRC of any bytes followed by their own CRC, little-endian.</summary>
    public const int Residue = 0x2144DF1C;

    private const int ReflectedPolynomial = -306674912; // 0xEDB88320

    private static readonly int[] Table = BuildTable();

    public static int Of(byte[] bytes, int offset, int count) => Append(0, bytes, offset, count);

    /// <summary>The CRC of the bytes that gave <paramref name="crc"/>, followed by these.</summary>
    public static int Append(int crc, byte[] bytes, int offset, int count)
    {
        int[] table = Table;
        int end = offset + count;
        crc = ~crc;
        for (int i = offset; i < end; i++)
        {
            crc = table[(crc ^ bytes[i]) & 0xFF] ^ ((crc >> 8) & 0xFFFFFF);
        }

        return ~crc;
    }

    private static int[] BuildTable()
    {
        int[] table = new int[256];
        for (int i = 0; i < table.Length; i++)
        {
            int value = i;
            for (int bit = 0; bit < 8; bit++)
            {
                value = ((value >> 1) & int.MaxValue) ^ (-(value & 1) & ReflectedPolynomial);
            }

            table[i] = value;
        }

        return table;
    }
}
