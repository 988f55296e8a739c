namespace EdgeBci.Core;

/// <summary>What the runtime says at the end of a hop. It refills one instance, which holds until the next decision.</summary>
internal sealed class Decision(int channels, int classes = 2, int format = 1)
{
    /// <summary>Scores, probabilities, evidence and drift are Q16.</summary>
    public const int One = 1 << 16;

    public const int NoCommand = -1;

    /// <summary>The format of the model that decided, which says what is filled in.</summary>
    public readonly int Format = format;

    /// <summary>Each channel's health. The runtime carries on without a channel that is not <c>Ok</c> while it can.</summary>
    public readonly SignalState[] Channels = new SignalState[channels];

    /// <summary>A score for each class, of which the highest is the likeliest. Format 1 leaves them at zero.</summary>
    public readonly int[] Scores = new int[classes];

    /// <summary>A smooth probability for each class. They sum to one, within rounding. Format 1 leaves them at zero.</summary>
    public readonly int[] Probabilities = new int[classes];

    /// <summary>Frames taken so far, the one that ended this window included.</summary>
    public long Sample;

    /// <summary><c>Ok</c>, or the reason that there is no valid score.</summary>
    public SignalState State;

    /// <summary>
    /// With two classes, positive means the second. With more, it is the best class's lead over the next.
    /// Zero unless the state is <c>Ok</c>.
    /// </summary>
    public int Score;

    /// <summary>The second read-out: positive means a task, negative means rest.</summary>
    public int TaskScore;

    /// <summary>
    /// Progress toward a command. With two classes it comes at -1 for the first and +1 for the second.
    /// With more, it comes at 1 for the <see cref="Leader"/>.
    /// </summary>
    public int Evidence;

    /// <summary>The class that is nearest to a command. Format 1 does not say.</summary>
    public int Leader = NoCommand;

    /// <summary>The class whose command fires at this decision.</summary>
    public int Command = NoCommand;

    /// <summary>The class whose command has fired and is still supported by the evidence, for outputs that hold.</summary>
    public int Held = NoCommand;

    /// <summary>How far the filters have moved since calibration: 0 is not at all, and at 1 a new calibration is due.</summary>
    public int Drift;

    /// <summary>What adaptation now takes off the score.</summary>
    public int BiasShift;

    public bool Frozen;

    public bool CalibrationDue;

    /// <summary>Whether an ask is open, or ends with this decision. The next three hold unless it is <c>None</c>.</summary>
    public AskState Ask;

    /// <summary>The likeliest class so far.</summary>
    public int Guess;

    /// <summary>The probability that the guess is right.</summary>
    public int Confidence;

    /// <summary>Frames since the ask was given.</summary>
    public int AskFrames;

    /// <summary>The class with which this decision answers an ask, or <see cref="NoCommand"/>.</summary>
    public int Answer => Ask == AskState.Answered ? Guess : NoCommand;
}
