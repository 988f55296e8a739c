using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Models.Images;
using EdgeBci.Reports.Pages;

namespace EdgeBci.Studio.Live;

internal sealed record ChannelView(string Name, Tone Tone, string State);

/// <summary>The device's latest decision.</summary>
/// <param name="Evidence">From -1 to 1. With more than two classes it runs from 0, toward the leader.</param>
/// <param name="Commands">A running count, so that a page which skips a decision still sees that a command came.</param>
internal sealed record DecisionView(
    bool Valid, double Evidence, int Leader, int Commands, int LastCommand, double Drift, bool Frozen, bool CalibrationDue,
    Message Health, IReadOnlyList<ChannelView> Channels)
{
    /// <summary>The smooth probability of each class. Null from a model of format 1, which has none.</summary>
    public IReadOnlyList<double>? Probabilities { get; private init; }

    /// <summary>What the model finds wrong with the headset as a whole, which no electrode's contact shows.</summary>
    public Message? Misfit { get; private init; }

    public static DecisionView After(DecisionView? before, Decision decision, IReadOnlyList<string> names)
    {
        bool fired = decision.Command != Decision.NoCommand;
        ChannelView[] channels =
            [.. names.Zip(decision.Channels, (name, state) => new ChannelView(name, ToneOf(state), SignalStates.Name(state)))];
        string[] lost = [.. channels.Where(channel => channel.Tone == Tone.Bad).Select(channel => channel.Name)];
        string[] swapped = [.. names.Where((_, c) => decision.Channels.ElementAtOrDefault(c) == SignalState.Mismatch)];
        Message health = decision.State == SignalState.Mismatch && swapped.Length > 0
                ? new(Tone.Bad, $"No commands. The leads of {string.Join(" and ", swapped)} seem to be swapped. Swap them back.")
            : decision.State != SignalState.Ok
                ? new(ToneOf(decision.State), $"No commands. {SignalAdvice.For(decision.State)}")
            : lost.Length > 0
                ? new(Tone.Caution, $"Carrying on without {string.Join(", ", lost)}. Reseat {(lost.Length > 1 ? "them" : "it")}.")
            : new(Tone.Good, "The signal is good.");
        return new DecisionView(
            decision.State == SignalState.Ok,
            fired ? (decision is { Command: 0, Scores.Length: <= 2 } ? -1 : 1)
                : Math.Clamp(Math.Round(Q16.Value(decision.Evidence), 2), -1, 1),
            decision.Leader,
            (before?.Commands ?? 0) + (fired ? 1 : 0),
            fired ? decision.Command : before?.LastCommand ?? Decision.NoCommand,
            Math.Min(1, Math.Round(Q16.Value(decision.Drift), 2)),
            decision.Frozen,
            decision.CalibrationDue,
            health,
            channels)
        {
            Probabilities = decision.Format == 1 ? null : [.. decision.Probabilities.Select(p => Math.Round(Q16.Value(p), 2))],
            Misfit = decision.State switch
            {
                SignalState.Mismatch when swapped.Length > 0 => new(
                    Tone.Bad,
                    $"The leads of {string.Join(" and ", swapped)} seem to be swapped",
                    "Exchanged, they would match the model's calibration. Swap them back."),
                SignalState.Mismatch or SignalState.NoWearer or SignalState.Mains =>
                    new(Tone.Caution, "The model cannot use this signal", $"{SignalAdvice.For(decision.State)}"),
                _ => null,
            },
        };
    }

    private static Tone ToneOf(SignalState state) => state switch
    {
        SignalState.Ok => Tone.Good,
        SignalState.Settling => Tone.Plain,
        _ => Tone.Bad,
    };
}
