using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Outputs;

/// <summary>What the wearer has done with the button.</summary>
internal enum Gesture
{
    None,

    /// <summary>Still down, and has just been so for long enough to mean the next thing.</summary>
    Threshold,
    Press,
    Hold,
    LongHold,
}

/// <summary>Tells a press from a hold, and both from contact bounce.</summary>
internal sealed class Button(IInputPin pin)
{
    private const int BounceMicroseconds = 30_000;
    private const int HoldMicroseconds = 2_000_000;
    private const int LongHoldMicroseconds = 5_000_000;

    // A button that is down for longer is jammed, or leant on.
    private const int StuckMicroseconds = 15_000_000;

    private bool _down;
    private bool _seenUp;
    private long _pressed;
    private long _lastDown;
    private Gesture _reached;

    public Gesture Tick(long now)
    {
        if (pin.IsActive)
        {
            _pressed = _down ? _pressed : now;
            _lastDown = now;
            _down = _seenUp;
            Gesture before = _reached;
            _reached = Meaning(now - _pressed);
            return _reached != before && _reached > Gesture.Press ? Gesture.Threshold : Gesture.None;
        }

        _seenUp = true;
        if (!_down || now - _lastDown < BounceMicroseconds)
        {
            return Gesture.None;
        }

        Gesture gesture = _reached;
        _down = false;
        _reached = Gesture.None;
        return gesture;
    }

    private static Gesture Meaning(long held) =>
        held is < BounceMicroseconds or >= StuckMicroseconds ? Gesture.None
        : held < HoldMicroseconds ? Gesture.Press
        : held < LongHoldMicroseconds ? Gesture.Hold
        : Gesture.LongHold;
}
