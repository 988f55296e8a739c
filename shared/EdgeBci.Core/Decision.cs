namespace EdgeBci.Core;

/// <summary>What the runtime says at the end of a hop. It refills one instance, which holds until the next decision.</summary>
internal sealed class Decision(int channels)
{
    /// <summary>Scores, evidence and drift are Q16.</summary>
    public const int One = 1 << 16;

    public const int NoCommand = -1;

    /// <summary>Each channel's health. The runtime carries on without a channel that is not <c>Ok</c> while it can.</summary>
    public readonly SignalState[] Channels = new SignalState[channels];

    /// <summary>Frames taken so far, the one that ended this window included.</summary>
    public long Sample;

    /// <summary><c>Ok</c>, or the reason that there is no valid score.</summary>
    public SignalState State;

    /// <summary>Positive means the second class. Zero unless the state is <c>Ok</c>.</summary>
    public int Score;

    /// <summary>The second read-out: positive means a task, negative means rest.</summary>
    public int TaskScore;

    /// <summary>Progress toward a command, which comes at -1 for the first class and +1 for the second.</summary>
    public int Evidence;

    /// <summary>The class (0 or 1) whose command fires at this decision.</summary>
    public int Command = NoCommand;

    /// <summary>The class whose command has fired and is still supported by the evidence, for outputs that hold.</summary>
    public int Held = NoCommand;

    /// <summary>How far the filters have moved since calibration: 0 is not at all, and at 1 a new calibration is due.</summary>
    public int Drift;

    /// <summary>What adaptation now takes off the score.</summary>
    public int BiasShift;

    public bool Frozen;

    public bool CalibrationDue;
}
