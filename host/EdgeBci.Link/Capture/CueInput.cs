using System.Collections.Concurrent;
using System.Diagnostics;
using EdgeBci.Link.Lsl;

namespace EdgeBci.Link.Capture;

/// <summary>
/// The markers of a cue program, from lines of text and from an LSL stream. Lines are read from the moment it is made, so that
/// those which come while a device is still connecting keep their true times.
/// </summary>
internal sealed class CueInput : IDisposable
{
    private readonly ConcurrentQueue<Marker> _markers = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Action<string> _warn;
    private readonly MarkerStream? _stream;
    private Thread? _listener;
    private long _endedAt = long.MaxValue;

    /// <param name="stream">The name of an LSL stream of markers, if there is one.</param>
    /// <param name="warn">Is called on other threads.</param>
    public CueInput(TextReader lines, string? stream, TimeSpan? wait, Action<string> warn)
    {
        _warn = warn;
        var reading = new TaskCompletionSource();
        Begin(() =>
        {
            reading.SetResult();
            while (lines.ReadLine() is { } line)
            {
                Add(line, Stopwatch.GetTimestamp());
            }

            if (stream == null)
            {
                End();
            }
        });
        reading.Task.Wait();
        _stream = stream == null ? null : new MarkerStream(stream, wait);
    }

    public bool HasStream => _stream != null;

    /// <summary>The <see cref="Stopwatch"/> time at which the stream vanished or, with no stream, the lines ended.</summary>
    public long? EndedAt => Volatile.Read(ref _endedAt) is var time and < long.MaxValue ? time : null;

    /// <summary>Call it once the recording has begun: a sender that waits for a consumer then starts in time.</summary>
    public void Listen()
    {
        _stream?.Open();
        _listener = _stream == null ? null : Begin(() =>
        {
            foreach ((long timestamp, string text) in _stream.Read(_stop.Token))
            {
                Add(text, timestamp);
            }

            if (!_stop.IsCancellationRequested)
            {
                End();
            }
        });
    }

    /// <summary>Takes in what the stream still holds, and no more.</summary>
    public void Close()
    {
        _stop.Cancel();
        _listener?.Join();
    }

    /// <summary>The markers that have come since the last call.</summary>
    public IEnumerable<Marker> Take()
    {
        while (_markers.TryDequeue(out Marker? marker))
        {
            yield return marker;
        }
    }

    public void Dispose()
    {
        Close();
        _stream?.Dispose();
        _stop.Dispose();
    }

    private static Thread Begin(ThreadStart work)
    {
        var thread = new Thread(work) { Name = "markers", IsBackground = true };
        thread.Start();
        return thread;
    }

    private void End() => Volatile.Write(ref _endedAt, Stopwatch.GetTimestamp());

    private void Add(string line, long timestamp)
    {
        try
        {
            if (Marker.Parse(line, timestamp) is { } marker)
            {
                _markers.Enqueue(marker);
            }
        }
        catch (FormatException error)
        {
            _warn(error.Message);
        }
    }
}
