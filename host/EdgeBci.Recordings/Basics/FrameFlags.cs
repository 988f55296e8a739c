using EdgeBci.Core;

namespace EdgeBci.Recordings.Basics;

/// <summary>
/// A frame's flags as extra BDF signals, one word for each eight channels:
/// bits 0-7 railed, bits 8-15 lead-off, bits 16-22 the frame's marks.
/// </summary>
internal static class FrameFlags
{
    public const string LabelPrefix = "Frame flags ";

    public static int Words(int channels) => (channels + 7) / 8;

    public static int Pack(Frame frame, int word) =>
        (byte)(frame.Railed >> (8 * word)) | ((byte)(frame.LeadOff >> (8 * word)) << 8) | ((int)frame.Marks << 16);

    public static bool Railed(int word, int channel) => ((word >> (channel & 7)) & 1) != 0;

    public static bool LeadOff(int word, int channel) => ((word >> (8 + (channel & 7))) & 1) != 0;

    public static FrameMarks Marks(int word) => (FrameMarks)((word >> 16) & 0x7F);
}
