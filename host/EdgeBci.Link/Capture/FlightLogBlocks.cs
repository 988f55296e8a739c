using EdgeBci.Core.Bytes;
using EdgeBci.Device.Hosting.Flight;

namespace EdgeBci.Link.Capture;

/// <summary>Reads the blocks of a flight log, as far as they are whole.</summary>
internal static class FlightLogBlocks
{
    /// <summary>
    /// Each block with its header and CRC. It stops at the first damage, with the stream just after the last good block.
    /// </summary>
    public static IEnumerable<byte[]> Read(Stream log)
    {
        byte[] header = new byte[FlightLogFormat.BlockHeaderBytes];
        for (long start = log.Position; ; start = log.Position)
        {
            bool hasHeader = log.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) == header.Length;
            int length = new ByteReader(header, 1, sizeof(int)).Int32();
            bool fits = hasHeader && length is >= 0 and <= FlightLogFormat.MaxBlockBytes
                && length + FlightLogFormat.BlockCrcBytes <= log.Length - log.Position;
            byte[] block = new byte[fits ? header.Length + length + FlightLogFormat.BlockCrcBytes : 0];
            log.Position = start;
            log.ReadExactly(block);
            if (!fits || !new ByteReader(block, 0, block.Length).EndsInCrc(block.Length))
            {
                log.Position = start;
                yield break;
            }

            yield return block;
        }
    }

    public static ByteReader Payload(byte[] block) => new(
        block, FlightLogFormat.BlockHeaderBytes, block.Length - FlightLogFormat.BlockHeaderBytes - FlightLogFormat.BlockCrcBytes);
}
