using System.Runtime.InteropServices;
using EdgeBci.Client.Watching;
using EdgeBci.Core;

namespace EdgeBci.Cli.Keys;

internal enum KeyTrigger
{
    /// <summary>A command gives a short press.</summary>
    Command,

    /// <summary>The key is down for as long as its command is held.</summary>
    Held,

    /// <summary>The answer to an ask gives a short press.</summary>
    Answer,
}

/// <summary>
/// Turns readings into keys. At most one is down, and only for a limited time unless a good reading renews it, so a silent link
/// or a blocked program lets go too.
/// </summary>
internal sealed class KeyPresser : IDisposable
{
    // Long enough for a game that polls the keyboard, and too short for auto-repeat.
    private static readonly TimeSpan Press = TimeSpan.FromMilliseconds(100);

    // About four decisions.
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(1);

    private readonly IKeyboard _keyboard;
    private readonly KeyMap _map;
    private readonly KeyTrigger _trigger;
    private readonly ITimer _expiry;
    private readonly PosixSignalRegistration[] _signals;
    private readonly Lock _gate = new();
    private Key? _down;
    private bool _ended;

    public KeyPresser(IKeyboard keyboard, KeyMap map, KeyTrigger trigger, TimeProvider time)
    {
        (_keyboard, _map, _trigger) = (keyboard, map, trigger);
        _expiry = time.CreateTimer(_ => Set(null), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

        // These can end the process with no Dispose.
        PosixSignal[] endings = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        _signals = [.. endings.Select(signal => PosixSignalRegistration.Create(signal, _ => End()))];
    }

    /// <summary>The last key that the system did not take.</summary>
    public Key? Refused { get; private set; }

    public void Take(Reading reading)
    {
        bool ok = reading.State == SignalStates.Name(SignalState.Ok);
        lock (_gate)
        {
            if (!ok || _trigger == KeyTrigger.Held)
            {
                Set(ok ? _map.For(reading.Held ?? reading.Command) : null);
                _expiry.Change(Lease, Timeout.InfiniteTimeSpan);
            }
            else if (_map.For(_trigger == KeyTrigger.Answer ? reading.Answer : reading.Command) is { } key)
            {
                Set(null);
                Set(key);
                _expiry.Change(Press, Timeout.InfiniteTimeSpan);
            }
        }
    }

    public void Dispose()
    {
        End();
        Array.ForEach(_signals, signal => signal.Dispose());
        _expiry.Dispose();
        _keyboard.Dispose();
    }

    private void End()
    {
        lock (_gate)
        {
            Set(null);
            _ended = true;
        }
    }

    private void Set(Key? key)
    {
        lock (_gate)
        {
            if (key != _down && !_ended)
            {
                Send(_down, down: false);
                Send(_down = key, down: true);
            }
        }
    }

    private void Send(Key? key, bool down) => Refused = key == null || _keyboard.Send(key, down) ? Refused : key;
}
