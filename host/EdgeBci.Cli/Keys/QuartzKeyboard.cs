using System.Runtime.InteropServices;

namespace EdgeBci.Cli.Keys;

/// <summary>Quartz events, on macOS.</summary>
internal sealed class QuartzKeyboard : IKeyboard
{
    private const string Services = "/System/Library/Frameworks/ApplicationServices.framework/ApplicationServices";
    private const string Foundation = "/System/Library/Frameworks/CoreFoundation.framework/CoreFoundation";
    private const uint HidEventTap = 0;

    public QuartzKeyboard()
    {
        // Without the permission, events are dropped in silence.
        if (AXIsProcessTrusted() == 0)
        {
            throw new InputException(
                "macOS does not let this program press keys. Allow your terminal in System Settings, Privacy & Security, "
                + "Accessibility.");
        }
    }

    public bool Send(Key key, bool down)
    {
        nint stroke = CGEventCreateKeyboardEvent(0, (ushort)key.Quartz, (byte)(down ? 1 : 0));
        if (stroke != 0)
        {
            CGEventPost(HidEventTap, stroke);
            CFRelease(stroke);
        }

        return stroke != 0;
    }

    public void Dispose()
    {
    }

    [DllImport(Services)]
    private static extern byte AXIsProcessTrusted();

    [DllImport(Services)]
    private static extern nint CGEventCreateKeyboardEvent(nint source, ushort key, byte down);

    [DllImport(Services)]
    private static extern void CGEventPost(uint tap, nint stroke);

    [DllImport(Foundation)]
    private static extern void CFRelease(nint reference);
}
