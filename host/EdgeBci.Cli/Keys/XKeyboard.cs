using System.Runtime.InteropServices;

namespace EdgeBci.Cli.Keys;

/// <summary>The X server that DISPLAY names, through its XTest extension.</summary>
internal sealed class XKeyboard : IKeyboard
{
    private const string Xlib = "libX11.so.6", XTest = "libXtst.so.6";

    private readonly nint _display;

    public XKeyboard()
    {
        if (!NativeLibrary.TryLoad(XTest, out _))
        {
            throw new InputException($"--keys needs {XTest}. Install it: on Debian or Ubuntu, 'sudo apt install libxtst6'.");
        }

        _display = XOpenDisplay(0);
        if (_display == 0 || XTestQueryExtension(_display, out _, out _, out _, out _) == 0)
        {
            Dispose();
            throw new InputException(
                $"--keys cannot use the X display '{Environment.GetEnvironmentVariable("DISPLAY")}': it "
                + $"{(_display == 0 ? "does not open" : "has no XTest")}. Run this on the desktop that gets the keys.");
        }
    }

    public bool Send(Key key, bool down)
    {
        // Xlib would end the process for the code 0, which a layout with no such key gives.
        byte code = XKeysymToKeycode(_display, (nuint)key.Keysym);
        bool sent = code != 0 && XTestFakeKeyEvent(_display, code, down ? 1 : 0, delay: 0) != 0;
        _ = XSync(_display, discard: 0);
        return sent;
    }

    public void Dispose() => _ = _display == 0 ? 0 : XCloseDisplay(_display);

    [DllImport(Xlib)]
    private static extern nint XOpenDisplay(nint name);

    [DllImport(Xlib)]
    private static extern int XCloseDisplay(nint display);

    [DllImport(Xlib)]
    private static extern byte XKeysymToKeycode(nint display, nuint keysym);

    [DllImport(Xlib)]
    private static extern int XSync(nint display, int discard);

    [DllImport(XTest)]
    private static extern int XTestQueryExtension(nint display, out int events, out int errors, out int major, out int minor);

    [DllImport(XTest)]
    private static extern int XTestFakeKeyEvent(nint display, uint keycode, int down, nuint delay);
}
