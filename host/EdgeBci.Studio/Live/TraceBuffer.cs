using System.Text.Json.Serialization;
using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Studio.Signals;

namespace EdgeBci.Studio.Live;

/// <param name="Microvolts">[channel][sample].</param>
internal sealed record TraceChunk(double Rate, float[][] Microvolts, long End, [property: JsonIgnore] TraceBuffer Source);

/// <summary>
/// The last seconds of signal as the page draws it: from 1 to 40 Hz, without mains, at about 125 samples a second.
/// </summary>
internal sealed class TraceBuffer
{
    private const int Capacity = 1024;
    private const double LeastRate = 125;

    private readonly Lock _gate = new();
    private readonly Biquad[][] _filters;
    private readonly float[][] _ring;
    private readonly int _stride;
    private readonly double _rate;
    private long _frames;

    public TraceBuffer(int channels, double rate)
    {
        _stride = Math.Max(1, (int)(rate / LeastRate));
        _rate = rate / _stride;
        _ring = [.. Enumerable.Range(0, channels).Select(_ => new float[Capacity])];
        _filters = [.. _ring.Select(_ =>
            (Biquad[])[.. Biquad.BandPass(new PassBand(1, 40), rate), Biquad.Notch(50, rate), Biquad.Notch(60, rate)])];
    }

    public void Add(Frame frame)
    {
        lock (_gate)
        {
            int slot = (int)(_frames++ / _stride % Capacity);
            for (int channel = 0; channel < _ring.Length; channel++)
            {
                _ring[channel][slot] = (frame.Marks & FrameMarks.Gap) != 0
                    ? 0
                    : (float)Math.Round(Biquad.Through(_filters[channel], frame.Counts[channel] * Frame.MicrovoltsPerCount), 1);
            }
        }
    }

    /// <summary>What has come since an earlier chunk, or null if nothing has.</summary>
    public TraceChunk? After(TraceChunk? earlier)
    {
        lock (_gate)
        {
            long end = _frames / _stride, start = Math.Max(earlier?.Source == this ? earlier.End : 0, end - Capacity + 1);
            float[] Since(float[] ring) => [.. Enumerable.Range(0, (int)(end - start)).Select(i => ring[(start + i) % Capacity])];
            return end == start ? null : new TraceChunk(_rate, [.. _ring.Select(Since)], end, this);
        }
    }
}
