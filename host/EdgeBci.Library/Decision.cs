namespace EdgeBci;

/// <summary>What a model makes of its latest window of signal.</summary>
public readonly struct Decision
{
    private const double One = Core.Decision.One;

    internal Decision(Core.Decision decision, Model model)
    {
        Time = decision.Sample / model.Rate;
        State = (SignalState)decision.State;
        Score = decision.Score / One;
        Evidence = decision.Evidence / One;
        Command = decision.Command == Core.Decision.NoCommand ? null : model.Classes[decision.Command];
        Drift = decision.Drift / One;
    }

    /// <summary>Seconds from the first frame to the window's end.</summary>
    public double Time { get; }

    /// <summary><see cref="SignalState.Ok"/>, or the reason that there is no valid score.</summary>
    public SignalState State { get; }

    /// <summary>Positive means the second class. It is 0 unless the state is <see cref="SignalState.Ok"/>.</summary>
    public double Score { get; }

    /// <summary>Progress toward a command, which comes at -1 for the first class and at +1 for the second.</summary>
    public double Evidence { get; }

    /// <summary>The class whose command fires at this decision, or null. Act on this, not on the score.</summary>
    public string? Command { get; }

    /// <summary>How far adaptation has moved the filters: 0 is not at all, and at 1 a new calibration is due.</summary>
    public double Drift { get; }
}
