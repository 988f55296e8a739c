using System.CommandLine;

namespace EdgeBci.Cli.Shell;

internal static class CommandWork
{
    /// <summary>Gives a command its work, which starts only if its outputs would destroy nothing.</summary>
    public static Command Does(this Command command, Func<ParseResult, Terminal, ExitCode> work)
    {
        command.SetAction(parsed =>
        {
            FileSymbols.Check(parsed);
            return (int)work(parsed, new Terminal(parsed));
        });
        return command;
    }
}
