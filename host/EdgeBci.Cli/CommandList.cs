using System.CommandLine;
using EdgeBci.Cli.Devices;

namespace EdgeBci.Cli;

/// <summary>Every command, in the order that the help shows them.</summary>
internal static class CommandList
{
    public static IEnumerable<Command> All() =>
    [
        // First steps
        Demo.DemoCommand.Create(),
        Browser.StudioCommand.Create(),

        // Recordings
        Files.InspectCommand.Create(),
        Files.ConvertCommand.Create(),
        Simulation.SimulateCommand.Create(),

        // Models
        Models.StarterCommand.Create(),
        Models.TrainCommand.Create(),
        Models.EvaluateCommand.Create(),
        Models.ExplainCommand.Create(),
        Models.AdaptCommand.Create(),
        Models.ExportCommand.Create(),
        Wearers.UpdateCommand.Create(),
        Wearers.ProgressCommand.Create(),

        // Studies
        Studies.CompareCommand.Create(),
        Studies.PriorCommand.Create(),

        // Devices
        DevicesCommand.Create(),
        ConfigCommand.Create(),
        CheckCommand.Create(),
        RecordCommand.Create(),
        ModelCommands.Push(),
        ModelCommands.Pull(),
        ModelCommands.Rollback(),
        StatusCommand.Create(),
        MonitorCommand.Create(),
        AskCommand.Create(),
        Sockets.ServeCommand.Create(),
        ControlCommand.Create(),
        LogCommands.Logs(),
        LogCommands.Replay(),
        HilCommand.Create(),
    ];
}
