using EdgeBci.Core;

namespace EdgeBci.Conformance;

/// <summary>
/// Seven channels at 250 Hz that share their sources as those on a scalp do, with one of each fault at fixed seconds.
/// Each is twice a noise of its own, four times that of its side, and that of the whole head, on an offset.
/// </summary>
internal sealed class ScriptedScalp
{
    public const int Channels = 7, Rate = 250, Seconds = 60;

    private readonly Frame _frame = new(Channels);
    private int _count;
    private int _random = 1;

    public Frame Next()
    {
        int n = _count++, second = n / Rate, head = Noise(), left = Noise(), right = Noise();
        bool unworn = second is 24 or 25, swapped = second >= 46;
        for (int c = 0; c < Channels; c++)
        {
            int place = swapped && (c == 1 || c == 5) ? 6 - c : c;

            // One electrode after another has half its own noise for 2 s, as in an attempt.
            int own = place == (second >> 1) % Channels ? Noise() : 2 * Noise();
            int signal = unworn ? own : own + (4 * (place < 4 ? left : right)) + head;
            int hum = ((n % 5) - 2) * (second == 20 ? 400_000 : 5000);
            int step = c == 0 && second >= 17 ? 200_000 : 0;
            _frame.Counts[c] = ((c - 3) * 1_500_000) + step + hum + (second >= 30 ? 2 * signal : signal);
        }

        _frame.LeadOff = second is >= 10 and < 14 ? 1 << 5 : 0;
        _frame.Marks = n == 0 ? FrameMarks.Restart : n % 211 == 0 || n is >= 2000 and < 2040 ? FrameMarks.Gap : FrameMarks.None;
        return _frame;
    }

    // Uniform, from -512 to 511 counts.
    private int Noise()
    {
        _random = (_random * 1664525) + 1013904223;
        return _random >> 22;
    }
}
