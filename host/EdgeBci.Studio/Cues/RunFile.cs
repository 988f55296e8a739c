using EdgeBci.Core;
using EdgeBci.Recordings.Writing;

namespace EdgeBci.Studio.Cues;

/// <summary>A BDF+ file that grows as frames come, and takes annotations by the device's sample numbers.</summary>
internal sealed class RunFile(string path, BdfLayout layout) : IDisposable
{
    private readonly BdfWriter _writer = BdfWriter.Create(path, layout with { Start = DateTime.Now });
    private long _first;

    public string Name => Path.GetFileName(path);

    /// <summary>The number of the next sample to be written.</summary>
    public long End => _first + _writer.Samples;

    public void Write(long sample, Frame frame)
    {
        _first = _writer.Samples == 0 ? sample : _first;
        _writer.Write(frame);
    }

    /// <summary>Seconds from the file's start.</summary>
    public double TimeOf(double sample) => (sample - _first) / layout.Rate;

    public void Annotate(double sample, double seconds, string text) =>
        _writer.Annotate(Math.Max(0, TimeOf(sample)), seconds, text);

    public void Dispose()
    {
        _writer.Dispose();

        // A file with no samples is no recording, and no reader would open it.
        if (_writer.Samples == 0)
        {
            File.Delete(path);
        }
    }
}
