namespace EdgeBci.Core.Protocol;

/// <summary>
/// The envelope of every message: a type byte, a 16-bit sequence number, the payload and a CRC-32 of them all.
/// On the wire it is COBS-encoded (Cheshire and Baker, 1999) between two zero bytes.
/// </summary>
internal static class Packet
{
    public const int Version = 1;

    public const int HeaderBytes = 3;
    public const int CrcBytes = 4;

    /// <summary>Every device takes payloads of this size. Its greeting may offer more.</summary>
    public const int MinPayload = 512;

    public const int MaxPayload = 4096;

    /// <summary>COBS has a code byte for each run of up to 254 others; this code means that no zero follows the run.</summary>
    public const int FullRunCode = 0xFF;

    /// <summary>The most bytes that a payload of this size takes on the wire.</summary>
    public static int WireBytes(int payload)
    {
        int plain = HeaderBytes + payload + CrcBytes;
        return plain + (plain / (FullRunCode - 1)) + 3;
    }
}
