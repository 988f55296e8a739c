using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EdgeBci.Cli.Keys;

/// <summary>A virtual keyboard of the Linux kernel, while its file is open. Numbers are from linux/uinput.h.</summary>
internal sealed class UinputKeyboard : IKeyboard
{
    private const string Node = "/dev/uinput";
    private const uint SetEventBit = 0x40045564, SetKeyBit = 0x40045565, SetUp = 0x405C5503, Create = 0x5501;
    private const int KeyEvent = 1, VirtualBus = 6, SetupBytes = 92, NameOffset = 8;

    // udev takes a device for a keyboard only if it has all the usual keys.
    private const int UsualKeys = 127;

    private readonly FileStream _file;

    public UinputKeyboard()
    {
        try
        {
            _file = new FileStream(Node, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Unusable(error.Message);
        }

        byte[] setup = new byte[SetupBytes];
        BitConverter.TryWriteBytes(setup, (ushort)VirtualBus);
        "EdgeBci keys"u8.CopyTo(setup.AsSpan(NameOffset));
        SafeFileHandle handle = _file.SafeFileHandle;
        if (Ioctl(handle, SetEventBit, KeyEvent) < 0
            || Enumerable.Range(1, UsualKeys).Any(key => Ioctl(handle, SetKeyBit, key) < 0)
            || Ioctl(handle, SetUp, setup) < 0 || Ioctl(handle, Create, 0) < 0)
        {
            string cause = Marshal.GetLastPInvokeErrorMessage();
            Dispose();
            throw Unusable($"{cause}.");
        }
    }

    public bool Send(Key key, bool down)
    {
        // Two input_events: a time that the kernel fills in, a type, a code and a value. The second, all zeros, is SYN_REPORT.
        int time = 2 * nint.Size;
        byte[] events = new byte[2 * (time + 8)];
        BitConverter.TryWriteBytes(events.AsSpan(time), (ushort)KeyEvent);
        BitConverter.TryWriteBytes(events.AsSpan(time + 2), (ushort)key.Evdev);
        BitConverter.TryWriteBytes(events.AsSpan(time + 4), down ? 1 : 0);
        try
        {
            _file.Write(events);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    public void Dispose() => _file.Dispose();

    private static InputException Unusable(string cause) => new(
        $"--keys found no X display, and cannot use {Node}: {cause} Set DISPLAY, or run 'sudo modprobe uinput' and let your "
        + $"user write to {Node}.");

    [DllImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static extern int Ioctl(SafeFileHandle file, nuint request, nint value);

    [DllImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static extern int Ioctl(SafeFileHandle file, nuint request, byte[] value);
}
