using EdgeBci.Core;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Device.Loop;

/// <summary>The device's own asks, at a steady pace. It gives way to a host's ask, and waits while the signal is bad.</summary>
internal sealed class AskPacer(AskDesk desk)
{
    /// <summary>A field, because it is read on every tick.</summary>
    public bool IsOn;

    // A paced ask ends this long before the next is due.
    private const int PauseMilliseconds = 1000;

    // After any ask, a host's included, the wearer needs a moment to let go of its answer.
    private const int RestMicroseconds = 500_000;

    private int _value;
    private long _period;
    private long _due;
    private int _cued;

    /// <summary>Whether the latest ask is its own and the wearer heard its cue. Only then may the answer reach a pin.</summary>
    public bool CuedLatest => _cued != 0 && _cued == desk.Latest;

    public void Apply(DeviceSettings settings)
    {
        int within = settings.AskWithinMilliseconds, room = settings.AskEveryMilliseconds - PauseMilliseconds;
        IsOn = settings.PacesAsks;
        _value = AskValue.Of(within < room ? within : room, settings.AskConfidence);
        _period = settings.AskEveryMilliseconds * 1000L;
        _due = 0;
        Silence();
    }

    /// <summary>The answer to the ask that is open will reach no pin.</summary>
    public void Silence() => _cued = 0;

    /// <summary>True when an ask opens that the wearer should hear.</summary>
    public bool Tick(bool signalIsGood, bool armed, long now)
    {
        if (desk.IsOpen)
        {
            _due = _due < now + RestMicroseconds ? now + RestMicroseconds : _due;
            return false;
        }

        if (now < _due || !signalIsGood || !desk.Open(_value, now))
        {
            return false;
        }

        _due = now + _period;
        _cued = armed ? desk.Latest : 0;
        return armed;
    }
}
