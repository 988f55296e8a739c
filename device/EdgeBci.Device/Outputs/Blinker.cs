using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Outputs;

/// <summary>Plays a code on an LED or a buzzer: some long signs, then some short ones, then a pause.</summary>
/// <param name="unit">The length of a short sign, in microseconds.</param>
internal sealed class Blinker(IOutputPin? pin, int unit)
{
    private const int LongUnits = 5;
    private const int SpaceUnits = 2;
    private const int PauseUnits = 7;

    private int _longs;
    private int _shorts;
    private long _until;
    private bool _on;

    /// <summary>Drops whatever was playing.</summary>
    public void Play(int longs, int shorts)
    {
        Set(false);
        _longs = longs;
        _shorts = shorts;
        _until = 0;
    }

    /// <summary>Holds the pin until the next code.</summary>
    public void Set(bool on)
    {
        if (on != _on)
        {
            _on = on;
            pin?.Write(on);
        }
    }

    /// <summary>False once the code and its pause are over.</summary>
    public bool Tick(long now)
    {
        if (now < _until)
        {
            return true;
        }

        bool more = _longs + _shorts > 0;
        if (_on && _until != 0)
        {
            Set(false);
            _until = now + (unit * (more ? SpaceUnits : PauseUnits));
            return true;
        }

        _until = more ? now + (unit * (_longs > 0 ? LongUnits : 1)) : 0;
        if (more)
        {
            Set(true);
            _shorts -= _longs > 0 ? 0 : 1;
            _longs -= _longs > 0 ? 1 : 0;
        }

        return more;
    }
}
