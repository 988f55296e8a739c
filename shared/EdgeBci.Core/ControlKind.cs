namespace EdgeBci.Core;

/// <summary>What a control asks of the runtime. The numbers are part of the protocol.</summary>
internal enum ControlKind
{
    /// <summary>Value 1 stops learning and keeps what was learned; 0 resumes.</summary>
    Freeze = 1,

    /// <summary>Forgets what was learned and starts again from the calibration.</summary>
    Reset = 2,

    /// <summary>The value is an <see cref="AdaptationMode"/>.</summary>
    Adaptation = 3,

    /// <summary>
    /// The value is the budget of false commands a minute, in Q16. The model's table turns it into a threshold.
    /// </summary>
    FalseCommandBudget = 4,

    /// <summary>From format 2: asks for an answer, in place of any ask that is open. See <see cref="AskValue"/>.</summary>
    Ask = 5,

    /// <summary>
    /// From format 2: milliseconds for which evidence must hold before a command, if the model's dwell is less.
    /// </summary>
    Dwell = 6,
}
