using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace EdgeBci.Link.Lsl;

/// <summary>The C interface of Lab Streaming Layer's library. Call <see cref="Load"/> before anything else.</summary>
internal static class Liblsl
{
    public const string PathVariable = "EDGEBCI_LIBLSL";
    public const int Float32 = 1, Text = 3, TimedOut = -1, SyncClocks = 1;

    private const string Library = "lsl";

    private static readonly Lock Gate = new();
    private static nint _handle;
    private static double _clockAhead;

    /// <exception cref="InputException">It is not installed.</exception>
    public static void Load()
    {
        lock (Gate)
        {
            if (_handle == 0)
            {
                _handle = Find();
                NativeLibrary.SetDllImportResolver(typeof(Liblsl).Assembly, (name, _, _) => name == Library ? _handle : 0);

                // Both clocks are steady. A pause between the two readings can only make the difference smaller.
                _clockAhead = Enumerable.Range(0, 8)
                    .Max(_ => lsl_local_clock() - ((double)Stopwatch.GetTimestamp() / Stopwatch.Frequency));
            }
        }
    }

    /// <summary>The <see cref="Stopwatch"/> time of a stamp on this computer's LSL clock.</summary>
    public static long ToTimestamp(double stamp) => (long)((stamp - _clockAhead) * Stopwatch.Frequency);

    public static double ToStamp(long timestamp) => ((double)timestamp / Stopwatch.Frequency) + _clockAhead;

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text + '\0');

    /// <summary>Copies a string that the library allocated, and frees it.</summary>
    public static string Take(nint text)
    {
        string copy = Marshal.PtrToStringUTF8(text) ?? "";
        lsl_destroy_string(text);
        return copy;
    }

    [DllImport(Library)]
    public static extern int lsl_resolve_all([Out] nint[] infos, uint room, double seconds);

    [DllImport(Library)]
    public static extern int lsl_resolve_bypred([Out] nint[] infos, uint room, byte[] xpath, int enough, double seconds);

    [DllImport(Library)]
    public static extern nint lsl_create_streaminfo(byte[] name, byte[] type, int channels, double rate, int format, byte[] id);

    [DllImport(Library)]
    public static extern void lsl_destroy_streaminfo(nint info);

    [DllImport(Library)]
    public static extern nint lsl_get_xml(nint info);

    [DllImport(Library)]
    public static extern nint lsl_get_desc(nint info);

    [DllImport(Library)]
    public static extern nint lsl_append_child(nint element, byte[] name);

    [DllImport(Library)]
    public static extern nint lsl_append_child_value(nint element, byte[] name, byte[] value);

    [DllImport(Library)]
    public static extern nint lsl_create_inlet(nint info, int bufferSeconds, int chunk, int recover);

    [DllImport(Library)]
    public static extern void lsl_destroy_inlet(nint inlet);

    [DllImport(Library)]
    public static extern nint lsl_get_fullinfo(nint inlet, double seconds, out int error);

    [DllImport(Library)]
    public static extern double lsl_time_correction(nint inlet, double seconds, out int error);

    [DllImport(Library)]
    public static extern int lsl_set_postprocessing(nint inlet, uint flags);

    [DllImport(Library)]
    public static extern void lsl_open_stream(nint inlet, double seconds, out int error);

    [DllImport(Library)]
    public static extern double lsl_pull_sample_d(nint inlet, [Out] double[] values, int count, double seconds, out int error);

    [DllImport(Library)]
    public static extern double lsl_pull_sample_str(nint inlet, [Out] nint[] texts, int count, double seconds, out int error);

    [DllImport(Library)]
    public static extern nint lsl_create_outlet(nint info, int chunk, int bufferSeconds);

    [DllImport(Library)]
    public static extern void lsl_destroy_outlet(nint outlet);

    [DllImport(Library)]
    public static extern int lsl_push_sample_ftp(nint outlet, float[] values, double stamp, int flush);

    [DllImport(Library)]
    public static extern int lsl_push_sample_strt(nint outlet, ref nint text, double stamp);

    [DllImport(Library)]
    private static extern double lsl_local_clock();

    [DllImport(Library)]
    private static extern void lsl_destroy_string(nint text);

    private static nint Find()
    {
        string file = OperatingSystem.IsWindows() ? "lsl.dll" : OperatingSystem.IsMacOS() ? "liblsl.dylib" : "liblsl.so";
        string? given = Environment.GetEnvironmentVariable(PathVariable);
        string? conda = Environment.GetEnvironmentVariable("CONDA_PREFIX");
        string?[] places = given is { Length: > 0 } ? [given] :
        [
            Path.Combine(AppContext.BaseDirectory, file),
            conda is { Length: > 0 } ? Path.Combine(conda, OperatingSystem.IsWindows() ? @"Library\bin" : "lib", file) : null,
            file,
        ];
        foreach (string place in places.OfType<string>())
        {
            try
            {
                nint handle = NativeLibrary.Load(place);
                NativeLibrary.GetExport(handle, nameof(lsl_local_clock));
                return handle;
            }
            catch (DllNotFoundException error) when (error.Message.Contains("libstdc++.so.6: version", StringComparison.Ordinal))
            {
                // .NET has loaded the system's C++ library by now, and a process can have only one.
                string newer = Path.Combine(Path.GetDirectoryName(place) ?? "", "libstdc++.so.6");
                throw new InputException(
                    $"{place} needs a newer C++ library than this system's. Start this program with the one that came with it, "
                    + $"by setting LD_PRELOAD to {newer}.",
                    error);
            }
            catch (Exception error) when (error is DllNotFoundException or BadImageFormatException or EntryPointNotFoundException)
            {
                // The next place may have it.
            }
        }

        string trouble = given is { Length: > 0 } ? $"cannot be loaded from {given}" : "was not found";
        throw new InputException(
            $"LSL needs the library liblsl, which {trouble}. "
            + "Install it with 'conda install -c conda-forge liblsl' and activate that environment, "
            + $"or set {PathVariable} to the full path of {file}.");
    }
}
