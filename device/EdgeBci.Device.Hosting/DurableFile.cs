using System.Runtime.InteropServices;
using System.Text;

namespace EdgeBci.Device.Hosting;

/// <summary>Replaces a file so that a failure or a power cut leaves all of the old bytes or all of the new.</summary>
internal static class DurableFile
{
    /// <summary>The new bytes have this name, in the same folder, until they are whole.</summary>
    public const string DraftName = "slot.new";

    public static void Replace(string path, byte[] bytes)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string draft = Path.Combine(folder, DraftName);
        Directory.CreateDirectory(folder);

        // A rename would go through a file that its owner has made read-only.
        if (File.Exists(path))
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }

        try
        {
            using (var file = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0))
            {
                file.Write(bytes);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }

        Flush(folder);
    }

    /// <summary>ENOSPC, EDQUOT on Linux and on macOS, and Windows' ERROR_HANDLE_DISK_FULL and ERROR_DISK_FULL.</summary>
    public static bool IsDiskFull(IOException error) => (uint)error.HResult is 28 or 122 or 69 or 0x80070027 or 0x80070070;

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    private static extern int fsync(int descriptor);

    [DllImport("libc")]
    private static extern int close(int descriptor);

    // A new name outlasts a power cut only once its folder is flushed, and .NET cannot open a folder.
    private static void Flush(string folder)
    {
        int descriptor = OperatingSystem.IsLinux() ? open(Encoding.UTF8.GetBytes(folder + '\0'), 0) : -1;
        if (descriptor >= 0)
        {
            _ = fsync(descriptor);
            _ = close(descriptor);
        }
    }
}
