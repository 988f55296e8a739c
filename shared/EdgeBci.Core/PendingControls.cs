namespace EdgeBci.Core;

/// <summary>
/// The controls that have come since the last frame. A runtime's own queue is short and only a frame empties it, so the last
/// value of each kind waits here, and is given just before the next frame. Controls of different kinds commute.
/// </summary>
internal sealed class PendingControls
{
    /// <summary>Bit k: a control of kind k waits. It is a field because it is read on every frame.</summary>
    public int Waiting;

    private readonly int[] _values = new int[(int)ControlKind.Dwell + 1];

    /// <summary>What a runtime makes of a control's value. Reports and logs show this, and not what was asked.</summary>
    public static int InForce(ControlKind kind, int value) => kind switch
    {
        ControlKind.Adaptation => value & (int)AdaptationMode.On,
        ControlKind.FalseCommandBudget or ControlKind.Dwell => value < 0 ? 0 : value,
        _ => value,
    };

    /// <summary>Whether this model's runtime knows the kind, and can make sense of the value.</summary>
    public static bool Suits(Model model, ControlKind kind, int value) => kind switch
    {
        ControlKind.Ask => model.Version > 1 && (value == AskValue.Cancel
            || (value > 0 && AskValue.Milliseconds(value) is >= AskValue.LeastMilliseconds and <= AskValue.MostMilliseconds)),
        ControlKind.Dwell => model.Version > 1,
        _ => kind is >= ControlKind.Freeze and <= ControlKind.FalseCommandBudget,
    };

    /// <summary>False if there is no such kind.</summary>
    public bool Add(ControlKind kind, int value)
    {
        if (kind < ControlKind.Freeze || (int)kind >= _values.Length)
        {
            return false;
        }

        _values[(int)kind] = InForce(kind, value);
        Waiting |= 1 << (int)kind;
        return true;
    }

    /// <summary>The last value of this kind, as it will be in force.</summary>
    public int ValueOf(ControlKind kind) => _values[(int)kind];

    /// <summary>Gives the runtime one of the controls that wait, for its next frame.</summary>
    public ControlKind GiveOne(Runtime runtime)
    {
        int kind = 0;
        while (((Waiting >> kind) & 1) == 0)
        {
            kind++;
        }

        Waiting &= ~(1 << kind);
        runtime.Apply((ControlKind)kind, _values[kind], runtime.Samples);
        return (ControlKind)kind;
    }

    /// <summary>Gives the runtime every control that waits, and then the frame.</summary>
    public bool Push(Runtime runtime, Frame frame)
    {
        while (Waiting != 0)
        {
            GiveOne(runtime);
        }

        return runtime.Push(frame);
    }
}
