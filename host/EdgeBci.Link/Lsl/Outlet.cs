using System.Runtime.InteropServices;
using EdgeBci.Client;
using static EdgeBci.Link.Lsl.Liblsl;

namespace EdgeBci.Link.Lsl;

/// <summary>The sending end of a stream. Its <see cref="System.Diagnostics.Stopwatch"/> times never go back.</summary>
internal sealed class Outlet : IDisposable
{
    private const int BufferSeconds = 360;

    private readonly nint _handle;
    private long _latest = long.MinValue;

    /// <param name="rate">0 makes it a stream of text.</param>
    /// <param name="unit">Of every channel.</param>
    public Outlet(string name, string type, double rate, IReadOnlyList<string> labels, string unit, DeviceInfo origin)
    {
        Load();

        // A recorder knows a stream again by its source id, when the program has been restarted.
        byte[] source = Utf8($"{name}@{Environment.MachineName}");
        nint info = lsl_create_streaminfo(Utf8(name), Utf8(type), labels.Count, rate, rate > 0 ? Float32 : Text, source);
        nint channels = lsl_append_child(lsl_get_desc(info), Utf8("channels"));
        foreach (string label in labels)
        {
            Describe(channels, "channel", ("label", label), ("unit", unit), ("type", type));
        }

        Describe(
            lsl_get_desc(info),
            "acquisition",
            ("manufacturer", "EdgeBci"),
            ("model", origin.Board),
            ("simulated", origin.Simulated ? "true" : "false"));
        _handle = lsl_create_outlet(info, 0, BufferSeconds);
        lsl_destroy_streaminfo(info);
        if (_handle == 0)
        {
            throw new InputException(
                $"The LSL stream '{name}' cannot be opened. Check that the network is up, and ports 16572 to 16604 are free.");
        }
    }

    /// <param name="more">Another sample follows at once, so this one may wait for it.</param>
    public void Push(float[] values, long time, bool more = false) =>
        _ = lsl_push_sample_ftp(_handle, values, Stamp(time), more ? 0 : 1);

    public void Push(string text, long time)
    {
        nint native = Marshal.StringToCoTaskMemUTF8(text);
        _ = lsl_push_sample_strt(_handle, ref native, Stamp(time));
        Marshal.FreeCoTaskMem(native);
    }

    public void Dispose() => lsl_destroy_outlet(_handle);

    private static void Describe(nint parent, string name, params (string Name, string Value)[] fields)
    {
        nint element = lsl_append_child(parent, Utf8(name));
        Array.ForEach(fields, field => lsl_append_child_value(element, Utf8(field.Name), Utf8(field.Value)));
    }

    private double Stamp(long time) => ToStamp(_latest = Math.Max(_latest, time));
}
