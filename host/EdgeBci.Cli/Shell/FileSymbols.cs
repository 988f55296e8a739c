using System.CommandLine;
using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Cli.Shell;

/// <summary>An option or argument whose values name what a command reads.</summary>
internal interface IInputSymbol
{
    /// <summary>The files that one value stands for, side files included.</summary>
    Func<string, IEnumerable<string>> Files { get; }
}

/// <summary>An option or argument whose value names what a command writes.</summary>
internal interface IOutputSymbol
{
    IEnumerable<OutputFile> Outputs(ParseResult parsed);
}

/// <summary>A command declares its files by the types of its options and arguments, and so cannot forget the check.</summary>
internal static class FileSymbols
{
    public static IEnumerable<Symbol> Symbols(this Command command) => [.. command.Arguments, .. command.Options];

    /// <summary>For an input that has no side files.</summary>
    public static IEnumerable<string> Alone(string path) => [path];

    /// <summary>Holds all the outputs of a command against all its inputs. It runs before every command's work.</summary>
    public static void Check(ParseResult parsed)
    {
        IEnumerable<Symbol> symbols = parsed.CommandResult.Command.Symbols();
        OutputFile.Check(
            [.. symbols.OfType<IOutputSymbol>().SelectMany(symbol => symbol.Outputs(parsed))],
            symbols.SelectMany(symbol => symbol is IInputSymbol input && parsed.GetResult(symbol) is { } given
                ? given.Tokens.SelectMany(token => Wildcards.Expand(token.Value)).SelectMany(input.Files)
                : []));
    }
}

internal sealed class InputArgument<T> : Argument<T>, IInputSymbol
{
    public InputArgument(string name, Func<string, IEnumerable<string>> files)
        : base(name) => (Files, CustomParser) = (files, Wildcards.Parse<T>);

    public Func<string, IEnumerable<string>> Files { get; }
}

internal sealed class InputOption<T> : Option<T>, IInputSymbol
{
    public InputOption(string name, string value, string description, Func<string, IEnumerable<string>> files)
        : base(name) => (HelpName, Description, Files, CustomParser) = (value, description, files, Wildcards.Parse<T>);

    public Func<string, IEnumerable<string>> Files { get; }
}

internal sealed class OutputArgument(string name, OutputKind kind) : Argument<string>(name), IOutputSymbol
{
    public IEnumerable<OutputFile> Outputs(ParseResult parsed) => [new(parsed.GetRequiredValue(this), kind)];
}
