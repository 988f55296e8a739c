using System.Runtime.InteropServices;
using System.Text;

namespace EdgeBci.Recordings.Basics;

internal enum FileKind
{
    /// <summary>Nothing is there, or it cannot be looked at.</summary>
    None,
    Regular,
    Folder,
    Pipe,
    Socket,
    Device,
}

/// <summary>
/// Tells what a path names without opening it, which <see cref="File.Exists"/> cannot: that is true of pipes and devices too.
/// The host and the Linux device both compile this file.
/// </summary>
internal static class FileKinds
{
    // S_IFMT and its values, from sys/stat.h.
    private const int TypeMask = 0xF000, PipeType = 0x1000, FolderType = 0x4000, RegularType = 0x8000, SocketType = 0xC000;

    // The runtime's FileStatus is under 128 bytes, and begins with two 32-bit words: flags, then the mode.
    // The device and the inode are 64-bit words.
    private const int StatusWords = 64, ModeWord = 1, DeviceLong = 11, InodeLong = 13;

    /// <summary>Follows symbolic links.</summary>
    public static FileKind Of(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            // NUL, COM1 and named pipes all come out in the device namespace.
            return path.Trim().Length > 0 && Path.GetFullPath(path).StartsWith(@"\\.\", StringComparison.Ordinal)
                ? FileKind.Device
                : Directory.Exists(path) ? FileKind.Folder : File.Exists(path) ? FileKind.Regular : FileKind.None;
        }

        int[] status = new int[StatusWords];
        return Stat(Encoding.UTF8.GetBytes(path + '\0'), status) != 0 ? FileKind.None : (status[ModeWord] & TypeMask) switch
        {
            RegularType => FileKind.Regular,
            FolderType => FileKind.Folder,
            PipeType => FileKind.Pipe,
            SocketType => FileKind.Socket,
            _ => FileKind.Device,
        };
    }

    /// <summary>What all the names of one file share. Null if there is no file, or the system does not say.</summary>
    public static (long Device, long Inode)? Identity(string path)
    {
        int[] status = new int[StatusWords];
        Span<long> longs = MemoryMarshal.Cast<int, long>(status.AsSpan());
        return !OperatingSystem.IsWindows() && Stat(Encoding.UTF8.GetBytes(path + '\0'), status) == 0 && longs[InodeLong] != 0
            ? (longs[DeviceLong], longs[InodeLong])
            : null;
    }

    // .NET's own wrapper of stat, since libc's structure differs with each system and processor.
    [DllImport("libSystem.Native", EntryPoint = "SystemNative_Stat")]
    private static extern int Stat(byte[] path, [Out] int[] status);
}
