using System.Text;
using EdgeBci.Core.Bytes;

namespace EdgeBci.Client;

/// <summary>Which unit a device is, and how long it has been running.</summary>
/// <param name="Serial">Null if it has none that would outlast a boot.</param>
internal sealed record DeviceIdentity(string? Serial, double UptimeSeconds)
{
    public static DeviceIdentity Read(ByteReader reader) => new(
        reader.Text() is { Length: > 0 } serial ? Encoding.UTF8.GetString(serial) : null, Math.Round(reader.Int64() / 1e6, 3));
}
