using System.IO.Ports;
using EdgeBci.Link.Lsl;
using EdgeBci.Recordings.Basics;
using EdgeBci.Transport;

namespace EdgeBci.Link.Devices;

/// <summary>An address that is worth trying, and why.</summary>
internal sealed record LikelyDevice(string Address, string Description);

/// <summary>Lists likely addresses. It opens none of them, since a port may belong to something that would mind.</summary>
internal static class PortFinder
{
    // An ESP32 board's own bridge is on UART0, which belongs to the debugger. The firmware speaks on another UART.
    private const string ForFlashing = "on an ESP32 board it is for flashing only, with the headset off";

    // The FT231X of the OpenBCI dongle, and the bridges on ESP32 boards.
    private const string FtdiX = "0403:6015";
    private static readonly Dictionary<string, string> Esp32Bridges = new()
    {
        ["10c4:ea60"] = "CP210x",
        ["1a86:7523"] = "CH340",
        ["1a86:55d4"] = "CH9102",
        ["303a:1001"] = "Espressif USB",
    };

    public static IReadOnlyList<LikelyDevice> Find() =>
    [
        .. File.Exists(DeviceSocket.DefaultPath)
            ? [new("unix:" + DeviceSocket.DefaultPath, "edgebci-device on this computer")]
            : Array.Empty<LikelyDevice>(),
        .. Ports().Order(StringComparer.Ordinal).SelectMany(port => Describe(port, UsbId(port))),
        new("sim", "a simulated headset and wearer"),
    ];

    /// <summary>Unlike <see cref="Find"/>, this asks the network.</summary>
    public static IReadOnlyList<LikelyDevice> FindStreams() => [.. StreamFinder.All().Select(stream => new LikelyDevice(
        StreamFinder.Scheme + stream.Name,
        (stream.IsMarkers ? "markers" : $"{stream.Field("type")}, {Numbers.Count(stream.ChannelCount, "channel")} "
            + (stream.Rate > 0 ? $"at {Numbers.Show(stream.Rate)} Hz" : "with no rate"))
        + $", from {stream.Field("hostname")}"))];

    /// <param name="usbId">Vendor and product, as "0403:6015", where the system tells.</param>
    public static IEnumerable<LikelyDevice> Describe(string port, string? usbId)
    {
        string name = port[(port.LastIndexOf('/') + 1)..];
        bool Starts(string prefix) => name.StartsWith(prefix, StringComparison.Ordinal);

        // Linux lists UARTs that are not fitted, and macOS lists each port twice and has ports of its own.
        return Starts("ttyS") || Starts("tty.") || Starts("cu.Bluetooth-Incoming") || Starts("cu.debug") || Starts("cu.wlan") ? []
            : usbId == FtdiX || Starts("cu.usbserial-D") ? [new("cyton:" + port, "an FTDI bridge, as in the OpenBCI dongle")]
            : Esp32Bridges.TryGetValue(usbId ?? "", out string? chip) ? [new(port, $"a {chip} bridge; {ForFlashing}")]
            : Starts("rfcomm") ? [new(port, "a Bluetooth serial port")]
            : [new(port, $"a serial port; if it is a Cyton's dongle, use cyton:{port}")];
    }

    private static string[] Ports()
    {
        try
        {
            return [.. SerialPort.GetPortNames().Union(OperatingSystem.IsLinux() ? Directory.GetFiles("/dev", "rfcomm*") : [])];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or System.ComponentModel.Win32Exception)
        {
            return [];
        }
    }

    // Linux gives it as a line such as "PRODUCT=403/6015/1000", on the port's USB interface.
    private static string? UsbId(string port)
    {
        var tty = new DirectoryInfo($"/sys/class/tty/{Path.GetFileName(port)}");
        var folder = OperatingSystem.IsLinux() && tty.Exists
            ? tty.ResolveLinkTarget(returnFinalTarget: true) as DirectoryInfo
            : null;
        for (; folder != null; folder = folder.Parent)
        {
            string events = Path.Combine(folder.FullName, "uevent");
            string? product = File.Exists(events)
                ? File.ReadLines(events).FirstOrDefault(line => line.StartsWith("PRODUCT=", StringComparison.Ordinal))
                : null;
            if (product?.Split('=', '/') is [_, string vendor, string model, ..])
            {
                return $"{vendor.PadLeft(4, '0')}:{model.PadLeft(4, '0')}";
            }
        }

        return null;
    }
}
