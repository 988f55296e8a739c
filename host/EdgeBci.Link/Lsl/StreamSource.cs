using System.Diagnostics;
using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Playing;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Link.Lsl;

/// <summary>An LSL stream as the device's source of frames. It finds a vanished stream again when it is started.</summary>
internal sealed class StreamSource : IFrameSource, IDisposable
{
    // Some programs deliver, and stamp, in lumps of half a second. Only a longer jump in the stamps is a loss.
    private const double ShortestGapSeconds = 0.75, LongestGapSeconds = 10, SilenceSeconds = 3;

    // The ADS1299's range at gain 1, which is the most that a device can give.
    private const int MostCounts = Gains.Default << 23;

    // The loop sends its hosts one packet at each pause in the frames, so a backlog with no pauses would overflow their queues.
    private const int ReadsBetweenPauses = 5;

    private readonly string _name;
    private readonly ReadOptions _options;
    private readonly double[] _values;
    private readonly RailDetector[] _rails;
    private Inlet _inlet;
    private long? _waiting;
    private long? _previous;
    private long _lastHeard;
    private int _gapFrames;
    private int _reads;

    /// <exception cref="DeviceException">The stream cannot be found or reached.</exception>
    /// <exception cref="InputException">It cannot stand for an amplifier, or liblsl is missing.</exception>
    public StreamSource(string name, ReadOptions options, TimeSpan? wait)
    {
        (_name, _options, _inlet) = (name, options, StreamFinder.Find(name, wait));
        try
        {
            Layout = new StreamLayout(_inlet.Header, options);
            _inlet.Open();
        }
        catch
        {
            _inlet.Dispose();
            throw;
        }

        _lastHeard = Stopwatch.GetTimestamp();
        _values = new double[Layout.Width];
        _rails = [.. Layout.Inputs.Select(_ => new RailDetector(new Rails(-MostCounts, MostCounts, OfConverter: true)))];
        Times = new StreamTimes(Rate);
        IsSimulated = _inlet.Header.Field("desc", "acquisition", "simulated") == "true";
    }

    public StreamLayout Layout { get; }

    /// <summary>Numbers the frames as the device does, from the first that was read.</summary>
    public StreamTimes Times { get; }

    public int Channels => Layout.Inputs.Length;

    public int Rate => Layout.Rate;

    public bool IsSimulated { get; }

    public AmplifierFault Fault { get; private set; }

    public bool Start(int gain, long used)
    {
        if (_inlet.IsLost)
        {
            Fault = FindAgain();
        }

        return !_inlet.IsLost;
    }

    // The amplifier belongs to another program.
    public void Stop()
    {
    }

    public bool TryRead(Frame frame)
    {
        _reads = (_reads + 1) % ReadsBetweenPauses;
        if (_reads == 0 || Receive(0) is not { } time)
        {
            return false;
        }

        frame.Railed = frame.LeadOff = 0;
        if (_gapFrames > 0)
        {
            frame.Marks = FrameMarks.Gap;
            Times.Add(time - (_gapFrames-- * Stopwatch.Frequency / Rate));
            return true;
        }

        frame.Marks = _previous == null ? FrameMarks.Restart : FrameMarks.None;
        Fill(frame);
        Times.Add(time);
        (_previous, _waiting) = (time, null);
        return true;
    }

    public void Wait(int microseconds)
    {
        if (_inlet.IsLost)
        {
            Thread.Sleep(microseconds / 1000);
        }
        else
        {
            Receive(microseconds / 1e6);
        }
    }

    public void Dispose() => _inlet.Dispose();

    // Gives the time of the sample in _values, pulling one if none is waiting there.
    private long? Receive(double seconds)
    {
        if (_waiting != null || _inlet.IsLost)
        {
            return _waiting;
        }

        _waiting = _inlet.Pull(_values, seconds);
        if (_waiting is not { } time)
        {
            Fault = _inlet.IsLost ? AmplifierFault.StreamLost
                : Stopwatch.GetElapsedTime(_lastHeard).TotalSeconds > SilenceSeconds ? AmplifierFault.StreamSilent
                : Fault;
            return null;
        }

        (Fault, _lastHeard) = (AmplifierFault.None, Stopwatch.GetTimestamp());
        double jump = ((double)time - (_previous ?? time)) / Stopwatch.Frequency;
        _gapFrames = jump is > ShortestGapSeconds and <= LongestGapSeconds ? (int)Math.Round(jump * Rate) - 1 : 0;
        _previous = jump is < -ShortestGapSeconds or > LongestGapSeconds ? null : _previous;
        return time;
    }

    private void Fill(Frame frame)
    {
        for (int c = 0; c < Channels; c++)
        {
            int count = Layout.Inputs[c].ToCount(_values[Layout.Inputs[c].Slot]);
            if (count == Signal.Missing)
            {
                frame.Marks |= FrameMarks.Gap;
            }
            else
            {
                frame.Counts[c] = Math.Clamp(count, -MostCounts, MostCounts);
                frame.Railed |= _rails[c].Next(frame.Counts[c]) ? 1L << c : 0;
            }
        }
    }

    private AmplifierFault FindAgain()
    {
        Inlet? found = null;
        try
        {
            found = StreamFinder.TryFind(_name, TimeSpan.FromSeconds(0.8));
            if (found == null || !Layout.Matches(new StreamLayout(found.Header, _options)))
            {
                return found == null ? AmplifierFault.StreamLost : AmplifierFault.StreamChanged;
            }

            found.Open();
            (_inlet, found, _previous, _lastHeard) = (found, _inlet, null, Stopwatch.GetTimestamp());
            return AmplifierFault.None;
        }
        catch (Exception error) when (error is DeviceException or InputException)
        {
            return error is DeviceException ? AmplifierFault.StreamLost : AmplifierFault.StreamChanged;
        }
        finally
        {
            found?.Dispose();
        }
    }
}
