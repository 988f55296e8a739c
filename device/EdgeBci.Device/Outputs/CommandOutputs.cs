using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Outputs;

/// <summary>A pin for each class. At most one is on, and only a command or an answer turns one on.</summary>
internal sealed class CommandOutputs(OutputOpener? open)
{
    private const int PinCount = 64;

    // A pin that has been given up stays open, so that it is held off instead of floating.
    private readonly IOutputPin?[] _opened = new IOutputPin?[PinCount];
    private readonly IOutputPin?[] _pins = new IOutputPin?[ModelFormat.MaxClasses];
    private bool _hold;
    private int _pulseMicroseconds;
    private long _pulseEnd;

    /// <summary>The class whose output is on, or <see cref="Decision.NoCommand"/>.</summary>
    public int Active { get; private set; } = Decision.NoCommand;

    public bool CanUse(int pin) => pin == DeviceSettings.NoPin || Open(pin) != null;

    public void Apply(DeviceSettings settings)
    {
        Off();
        for (int k = 0; k < _pins.Length; k++)
        {
            _pins[k] = Open(settings.Pins[k]);
        }

        _hold = settings.Hold;
        _pulseMicroseconds = settings.PulseMilliseconds * 1000;
    }

    /// <summary>Starts a pulse, or a hold.</summary>
    public void Begin(int output, long now)
    {
        Switch(output);
        _pulseEnd = now + _pulseMicroseconds;
    }

    public void Follow(Decision decision, long now)
    {
        if (decision.Command != Decision.NoCommand)
        {
            Begin(decision.Command, now);
        }
        else if (_hold && decision.Held != Active)
        {
            Off();
        }
    }

    public void Tick(long now)
    {
        if (!_hold && now >= _pulseEnd)
        {
            Off();
        }
    }

    public void Off() => Switch(Decision.NoCommand);

    /// <summary>Holds the active pin off, or lets it come on again, with no effect on its pulse or hold.</summary>
    public void Gate(bool on)
    {
        if (Active != Decision.NoCommand)
        {
            _pins[Active]?.Write(on);
        }
    }

    /// <summary>Bit k: class k's pin is on. Bit 4 + k: that was read from the pin, and is not just what was written.</summary>
    public int Sense()
    {
        int bits = 0;
        for (int k = 0; k < _pins.Length; k++)
        {
            IInputPin? line = _pins[k] as IInputPin;
            bool on = line != null ? line.IsActive : _pins[k] != null && k == Active;
            bits |= ((on ? 1 : 0) | (line != null ? 1 << ModelFormat.MaxClasses : 0)) << k;
        }

        return bits;
    }

    private void Switch(int next)
    {
        if (next == Active)
        {
            return;
        }

        if (Active != Decision.NoCommand)
        {
            _pins[Active]?.Write(false);
        }

        Active = next;
        if (next != Decision.NoCommand)
        {
            _pins[next]?.Write(true);
        }
    }

    private IOutputPin? Open(int pin) => pin is < 0 or >= PinCount || open == null ? null : _opened[pin] ??= open(pin);
}
