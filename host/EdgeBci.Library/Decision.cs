using EdgeBci.Models.Files;

namespace EdgeBci;

/// <summary>What a model makes of its latest window of signal.</summary>
public readonly struct Decision
{
    private const double One = Core.Decision.One;

    // Fields, not an array, so that a decision allocates nothing.
    private readonly (int A, int B, int C, int D) _probabilities;
    private readonly int _classes;

    internal Decision(Core.Decision decision, ModelFile model, double time)
    {
        Time = time;
        State = (SignalState)decision.State;
        Score = decision.Score / One;
        Evidence = decision.Evidence / One;
        Command = decision.Command == Core.Decision.NoCommand ? null : model.ClassNames.ElementAtOrDefault(decision.Command);
        Drift = decision.Drift / One;
        Answer = decision.Ask is Core.AskState.Answered or Core.AskState.Unsure ? new Answer(decision, model) : null;
        int[] p = decision.Probabilities;
        _classes = p.Length;
        _probabilities = (p[0], p[1], _classes > 2 ? p[2] : 0, _classes > 3 ? p[3] : 0);
    }

    /// <summary>Seconds from the first frame, of the runner or of the device, to the window's end.</summary>
    public double Time { get; }

    /// <summary><see cref="SignalState.Ok"/>, or the reason that there is no valid score.</summary>
    public SignalState State { get; }

    /// <summary>
    /// With two classes, positive means the second. With more, it is the best class's lead over the next.
    /// It is 0 unless the state is <see cref="SignalState.Ok"/>.
    /// </summary>
    public double Score { get; }

    /// <summary>
    /// Progress toward a command. With two classes it comes at -1 for the first and at +1 for the second; with more, at 1.
    /// </summary>
    public double Evidence { get; }

    /// <summary>The class whose command fires at this decision, or null. Act on this, not on the score.</summary>
    public string? Command { get; }

    /// <summary>How far the day is from the calibration: 0 is not at all, and at 1 a new calibration is due.</summary>
    public double Drift { get; }

    /// <summary>The end of an ask, at the one decision at which it ends, and otherwise null.</summary>
    public Answer? Answer { get; }

    /// <summary>A class's smoothed probability, fit to drive a cursor. They sum to 1; a model of format 1 gives all 0.</summary>
    /// <param name="index">The class's place in <see cref="Model.Classes"/>.</param>
    public double ProbabilityOf(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, _classes);
        return index switch { 0 => _probabilities.A, 1 => _probabilities.B, 2 => _probabilities.C, _ => _probabilities.D } / One;
    }
}
