using System.Globalization;
using EdgeBci.Recordings.Formats.Xdf;

namespace EdgeBci.Link.Lsl;

/// <summary>The markers of another program's LSL stream: texts, or numbers. Of several channels, the first counts.</summary>
internal sealed class MarkerStream : IDisposable
{
    private const double LookSeconds = 0.1;

    private readonly Inlet _inlet;

    public MarkerStream(string name, TimeSpan? wait)
    {
        _inlet = StreamFinder.Find(name, wait);
        if (_inlet.Header is { IsMarkers: false } or { ChannelCount: < 1 })
        {
            Dispose();
            throw new InputException($"The LSL stream '{name}' carries a signal, not markers. Give the cue program's stream.");
        }
    }

    /// <summary>From here on the sender sees that it has a consumer.</summary>
    public void Open() => _inlet.Open();

    /// <summary>Ends when the stream vanishes, or when it is stopped and nothing is waiting.</summary>
    public IEnumerable<(long Timestamp, string Text)> Read(CancellationToken stop)
    {
        XdfStream header = _inlet.Header;
        (string[] texts, double[] numbers) = (new string[header.ChannelCount], new double[header.ChannelCount]);
        string? previous = null;
        while (!_inlet.IsLost)
        {
            bool stopping = stop.IsCancellationRequested;
            double wait = stopping ? 0 : LookSeconds;
            if ((header.Type == null ? _inlet.Pull(texts, wait) : _inlet.Pull(numbers, wait)) is { } time)
            {
                string code = header.Type == null ? texts[0] : numbers[0].ToString(CultureInfo.InvariantCulture);
                if (header.IsEvent(code, previous))
                {
                    yield return (time, code);
                }

                previous = code;
            }
            else if (stopping)
            {
                yield break;
            }
        }
    }

    public void Dispose() => _inlet.Dispose();
}
