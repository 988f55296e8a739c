using System.Text;

namespace EdgeBci.Device.Hosting;

/// <summary>The name by which a production line knows one unit.</summary>
internal static class SerialNumber
{
    public const string FileName = "serial";

    /// <summary>Where a Raspberry Pi's firmware gives the number of its processor.</summary>
    public const string OfProcessor = "/sys/firmware/devicetree/base/serial-number";

    /// <summary>
    /// The one in the store, or else the hardware's, or else a new one, which is stored. The hardware's is never stored, so that
    /// copies of a card do not share it. Empty if there is none that would last.
    /// </summary>
    public static string Find(string store, string? hardware)
    {
        string path = Path.Combine(store, FileName);
        try
        {
            if (File.Exists(path) || File.Exists(hardware))
            {
                return Read(File.Exists(path) ? path : hardware!);
            }

            string serial = Guid.NewGuid().ToString("N")[^16..];
            DurableFile.Replace(path, Encoding.ASCII.GetBytes(serial + "\n"));
            return serial;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    private static string Read(string path) => File.ReadLines(path).FirstOrDefault("").TrimEnd('\0').Trim();
}
