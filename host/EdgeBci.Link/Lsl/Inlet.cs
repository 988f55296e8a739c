using EdgeBci.Client;
using EdgeBci.Recordings.Formats.Xdf;

namespace EdgeBci.Link.Lsl;

/// <summary>The receiving end of a stream, with stamps as <see cref="System.Diagnostics.Stopwatch"/> times.</summary>
internal sealed class Inlet : IDisposable
{
    private const int BufferSeconds = 360;
    private const double PatienceSeconds = 10;

    private readonly nint _handle;
    private readonly string _name;

    /// <summary>Fetches the description, and compares the two computers' clocks. Samples come after <see cref="Open"/>.</summary>
    public Inlet(nint info, string name)
    {
        // The library's own recovery would hide a loss, and take back a stream whose channels have changed.
        (_handle, _name) = (Liblsl.lsl_create_inlet(info, BufferSeconds, 0, recover: 0), name);
        Check(_handle == 0 ? 1 : 0);
        try
        {
            nint full = Liblsl.lsl_get_fullinfo(_handle, PatienceSeconds, out int error);
            Check(error);
            Header = TakeHeader(full);
            Liblsl.lsl_time_correction(_handle, PatienceSeconds, out error);
            Check(error);
            Check(Liblsl.lsl_set_postprocessing(_handle, Liblsl.SyncClocks));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public XdfStream Header { get; }

    /// <summary>The stream has vanished, and this inlet will give nothing more.</summary>
    public bool IsLost { get; private set; }

    /// <summary>An XDF file keeps a stream's description just as the library gives it, so one class reads both.</summary>
    public static XdfStream HeaderOf(nint info) => new(Liblsl.Take(Liblsl.lsl_get_xml(info)));

    /// <summary>Also frees <paramref name="info"/>.</summary>
    public static XdfStream TakeHeader(nint info)
    {
        try
        {
            return HeaderOf(info);
        }
        finally
        {
            Liblsl.lsl_destroy_streaminfo(info);
        }
    }

    public void Open()
    {
        Liblsl.lsl_open_stream(_handle, PatienceSeconds, out int error);
        Check(error);
    }

    /// <summary>Fills in the next sample and gives its time, or null if none comes within the wait.</summary>
    public long? Pull(double[] values, double seconds) =>
        Time(Liblsl.lsl_pull_sample_d(_handle, values, values.Length, seconds, out int error), error);

    public long? Pull(string[] texts, double seconds)
    {
        nint[] native = new nint[texts.Length];
        long? time = Time(Liblsl.lsl_pull_sample_str(_handle, native, native.Length, seconds, out int error), error);

        // The library allocates even when it has no sample.
        native.Select(Liblsl.Take).ToArray().CopyTo(texts, 0);
        return time;
    }

    public void Dispose() => Liblsl.lsl_destroy_inlet(_handle);

    private long? Time(double stamp, int error)
    {
        IsLost |= error is not (0 or Liblsl.TimedOut);
        return error != 0 || stamp == 0 ? null : Liblsl.ToTimestamp(stamp);
    }

    private void Check(int error)
    {
        if (error != 0)
        {
            throw new DeviceException(
                $"The LSL stream '{_name}' was found, but does not answer. Check that its program still runs, and that the "
                + "firewall lets TCP and UDP through on ports 16572 to 16604.");
        }
    }
}
