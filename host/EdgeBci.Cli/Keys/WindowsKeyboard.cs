using System.Runtime.InteropServices;

namespace EdgeBci.Cli.Keys;

/// <summary>SendInput, with the scan code as well as the virtual key, since many games read only that.</summary>
internal sealed class WindowsKeyboard : IKeyboard
{
    private const uint InputKeyboard = 1, ExtendedKey = 1, KeyUp = 2, VirtualKeyToScanCode = 0;
    private const int PageUp = 0x21, Down = 0x28;

    public bool Send(Key key, bool down)
    {
        var input = new NativeInput
        {
            Type = InputKeyboard,
            Keyboard = new KeyboardInput
            {
                VirtualKey = (ushort)key.VirtualKey,
                ScanCode = (ushort)MapVirtualKeyW((uint)key.VirtualKey, VirtualKeyToScanCode),

                // Without this flag the arrows and their neighbours are those of the number pad.
                Flags = (key.VirtualKey is >= PageUp and <= Down ? ExtendedKey : 0) | (down ? 0 : KeyUp),
            },
        };
        return SendInput(1, in input, Marshal.SizeOf<NativeInput>()) == 1;
    }

    public void Dispose()
    {
    }

    [DllImport("user32.dll")]
    private static extern uint SendInput(uint count, in NativeInput input, int size);

    [DllImport("user32.dll")]
    private static extern uint MapVirtualKeyW(uint code, uint mapping);

    [StructLayout(LayoutKind.Sequential)]
    private struct NativeInput
    {
        public uint Type;
        public KeyboardInput Keyboard;

        // INPUT is a union, whose member for the mouse is eight bytes longer.
        public uint Padding1, Padding2;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct KeyboardInput
    {
        public ushort VirtualKey, ScanCode;
        public uint Flags, Time;
        public nuint ExtraInfo;
    }
}
