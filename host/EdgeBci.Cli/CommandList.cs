using System.CommandLine;

namespace EdgeBci.Cli;

/// <summary>Every command, in the order that the help shows them.</summary>
internal static class CommandList
{
    public static IEnumerable<Command> All() =>
    [
        // First steps

        // Recordings
        Simulation.SimulateCommand.Create(),

        // Models
        Models.TrainCommand.Create(),
        Models.EvaluateCommand.Create(),

        // Studies

        // Devices

        // The browser app
    ];
}
