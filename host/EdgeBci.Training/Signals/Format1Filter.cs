using System.Numerics;
using System.Runtime.CompilerServices;
using EdgeBci.Core;
using EdgeBci.Core.Format1;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;

namespace EdgeBci.Training.Signals;

/// <summary>Format 1's halvings and causal band-pass in floating point, for a vector's width of channels at a time.</summary>
internal static class Format1Filter
{
    public static BandSignal Apply(FrameStore frames, Schedule schedule, PassBand band)
    {
        frames = schedule.NotchHz == 0 ? frames : Notched(frames, schedule);
        var signal = new BandSignal(frames.Channels, frames.Count / schedule.HopFrames, schedule.Hop / 2);
        var (first, second) = Butterworth.BandPass(band, schedule.WorkingRate);
        for (int channel = 0; channel < frames.Channels; channel += Vector<float>.Count)
        {
            Apply(frames, channel, schedule, new Section(first, Frame.MicrovoltsPerCount), new Section(second, 1), signal);
        }

        return signal;
    }

    // By the runtime's own notch, in integers.
    private static FrameStore Notched(FrameStore frames, Schedule schedule)
    {
        (int a1, int a2) = NotchPoles.Of(schedule);
        var notch = new Notch(frames.Channels, a1, a2);
        var notched = new FrameStore(frames.Channels, frames.Count);
        var bridge = new GapBridge(schedule.HopFrames);
        foreach (Frame frame in frames.Play(0, frames.Count))
        {
            bool lost = frame.Marks.HasFlag(FrameMarks.Gap), restarts = bridge.Restarts(lost);
            if (!lost)
            {
                if (restarts)
                {
                    notch.Prime(frame.Counts);
                }

                notch.Apply(frame.Counts);
            }

            notched.Add(frame);
        }

        return notched;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Apply(FrameStore frames, int channel, Schedule schedule, Section first, Section second, BandSignal signal)
    {
        Span<Vector<float>> history = stackalloc Vector<float>[2 * schedule.Halvings];
        Vector<int> previous = default;
        var bridge = new GapBridge(schedule.HopFrames);
        int place = 0, kept = 0;
        for (int frame = 0; frame < signal.Hops * schedule.HopFrames; frame++)
        {
            // The filter is linear, so it may run on the steps between samples. The electrode's offset then costs no
            // precision, and taking the first step as zero primes the filter.
            bool lost = frames.IsLost(frame);
            Vector<int> counts = lost ? previous : new Vector<int>(frames.Counts(frame)[channel..]);
            Vector<float> step = bridge.Restarts(lost)
                ? default
                : Vector.ConvertToSingle(Vector.SubtractSaturate(counts, previous));
            previous = counts;
            if (!Halve(ref step, frame, history))
            {
                continue;
            }

            Vector<float> output = second.FromValue(first.FromStep(step));
            if (place % 2 == 0)
            {
                output.CopyTo(signal.Sample(kept++)[channel..]);
            }

            place = place + 1 == schedule.Hop ? 0 : place + 1;
        }
    }

    // [1 2 1]/4, and then [1 1] to join the two steps between kept samples, is [1 3 3 1]/4.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Halve(ref Vector<float> step, int frame, Span<Vector<float>> history)
    {
        for (int stage = 0; stage < history.Length; stage += 2, frame >>= 1)
        {
            if (frame % 2 == 1)
            {
                history[stage] = step;
                return false;
            }

            Vector<float> odd = history[stage];
            (step, history[stage + 1]) = ((history[stage + 1] + (3 * odd) + step) * 0.25f, odd + (3 * step));
        }

        return true;
    }

    private struct Section(BandPassSection design, double scale)
    {
        // Keeps a silent channel's state out of the subnormal numbers, which are slow.
        private const float Whisper = 1e-12f;

        private readonly Vector<float> _gain = new((float)(design.Gain * scale));
        private readonly Vector<float> _a1 = new((float)design.A1);
        private readonly Vector<float> _a2 = new((float)design.A2);
        private Vector<float> _value, _step, _y1, _y2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<float> FromValue(Vector<float> value)
        {
            Vector<float> step = value - _value;
            _value = value;
            return FromStep(step);
        }

        // x[n] - x[n-2] is the sum of the last two steps.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<float> FromStep(Vector<float> step)
        {
            Vector<float> y = (_gain * (step + _step)) + new Vector<float>(Whisper) - (_a2 * _y2) - (_a1 * _y1);
            (_step, _y2, _y1) = (step, _y1, y);
            return y;
        }
    }
}
