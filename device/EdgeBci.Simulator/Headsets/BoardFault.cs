using System.Globalization;
using EdgeBci.Simulator.Ads1299;

namespace EdgeBci.Simulator.Headsets;

/// <summary>A defect of the simulated board itself, as opposed to a fault of the signal on its electrodes.</summary>
/// <param name="Value">For <c>no-chip</c> and <c>no-drdy</c>, the second from which it holds.</param>
internal sealed record BoardFault(string Name, double Value)
{
    public const string Forms = "no-chip[@START], no-drdy[@START], ignores-writes, noisy=TIMES, clock=ERROR, pin-on=N, pin-off=N";

    /// <exception cref="FormatException">The message is for the user.</exception>
    public static BoardFault Parse(string text)
    {
        int at = text.AsSpan().IndexOfAny('@', '=');
        string name = (at < 0 ? text : text[..at]).Trim().ToLowerInvariant();
        double value = at < 0 ? 0
            : double.TryParse(text[(at + 1)..].Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value)
                ? value
                : double.NaN;
        bool valid = (name, at < 0 ? ' ' : text[at]) switch
        {
            ("no-chip" or "no-drdy", ' ' or '@') => value is >= 0 and <= 1e9,
            ("ignores-writes", ' ') => true,
            ("noisy", '=') => value is > 0 and <= 1e6,
            ("clock", '=') => value is >= -0.5 and <= 0.5,
            ("pin-on" or "pin-off", '=') => value is >= 0 and <= SimulatedPin.HighestPiPin && double.IsInteger(value),
            _ => false,
        };
        return valid
            ? new BoardFault(name, value)
            : throw new FormatException(
                $"'{text}' is not a fault of the board. Give one of {Forms}. START is in seconds, TIMES above 0, ERROR from -0.5 "
                + $"to 0.5, and N from 0 to {SimulatedPin.HighestPiPin}.");
    }

    public SimulatedBoardOptions Build(SimulatedBoardOptions board) => Name switch
    {
        "noisy" => board with { Noise = Value },
        "clock" => board with { ClockError = Value },
        _ => board,
    };

    /// <summary>The level at which it holds this pin, if it does.</summary>
    public bool? Holds(int pin) => Name is "pin-on" or "pin-off" && pin == Value ? Name == "pin-on" : null;

    /// <param name="seconds">Since the first conversion.</param>
    public void Strike(SimulatedBoard board, double seconds)
    {
        SimulatedChip chip = board.Chips[0];
        board.DataReadyCut |= Name == "no-drdy" && seconds >= Value;
        chip.StuckOutput = Name == "no-chip" && seconds >= Value ? 0 : chip.StuckOutput;
        chip.IgnoresWrites |= Name == "ignores-writes";
    }
}
