using EdgeBci.Core;

namespace EdgeBci.Device.Outputs;

/// <summary>The output pins, lent to a hardware-in-the-loop run whose host has asked for them.</summary>
internal sealed class OutputTest(CommandOutputs outputs)
{
    // As for an amplifier that has fallen silent: a host that dies must not leave a load switched on.
    private const int SilenceMicroseconds = 500_000;

    private long _lastDriven;

    /// <summary>The run that has them.</summary>
    public object? Owner { get; private set; }

    public bool IsOn => Owner != null;

    /// <summary>Turns one class's pin on, or none.</summary>
    public void Drive(object owner, int output, long now)
    {
        Owner = owner;
        _lastDriven = now;
        outputs.Off();
        outputs.Begin(output, 0);
    }

    /// <summary>The pins follow an injected decision as they would a live one, but by the recording's time.</summary>
    public void Follow(Decision decision, long recordingMicroseconds, long now)
    {
        _lastDriven = now;
        outputs.Tick(recordingMicroseconds);
        if (decision.State == SignalState.Ok)
        {
            outputs.Follow(decision, recordingMicroseconds);
        }
        else
        {
            outputs.Off();
        }

        outputs.Gate(true);
    }

    public void Tick(long now)
    {
        if (now - _lastDriven >= SilenceMicroseconds)
        {
            outputs.Gate(false);
        }
    }

    public void End()
    {
        Owner = null;
        outputs.Off();
    }
}
