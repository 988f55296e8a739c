namespace EdgeBci.Device.Hosting.Flight;

/// <summary>
/// A flight log is a series of blocks: a kind, a length, the payload and a CRC-32 of those three. A segment is a start block,
/// which holds all that a replay needs, and the entry blocks after it. docs/reference/protocol.md lays out the bytes.
/// </summary>
internal static class FlightLogFormat
{
    /// <summary>"EBFL", little-endian.</summary>
    public const int Magic = 0x4C464245;

    public const int Version = 1;

    public const int StartBlock = 1;
    public const int EntryBlock = 2;
    public const int BlockHeaderBytes = 5;
    public const int BlockCrcBytes = 4;
    public const int MaxBlockBytes = 16 << 20;

    public const int FrameEntry = 1;
    public const int ControlEntry = 2;
    public const int DecisionEntry = 3;
}
