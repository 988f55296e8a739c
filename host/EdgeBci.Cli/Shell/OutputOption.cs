using System.CommandLine;
using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Cli.Shell;

/// <summary>An option that names a file to write. The one named <c>--output</c> is required, and is also <c>-o</c>.</summary>
internal class OutputOption : Option<string>, IOutputSymbol
{
    private readonly Func<string, OutputFile[]> _outputs;

    public OutputOption(string name, string value, string description, OutputKind kind)
        : this(name, value, description, path => [new(path, kind)])
    {
    }

    /// <param name="outputs">The files that a value stands for, if there are several.</param>
    public OutputOption(string name, string value, string description, Func<string, OutputFile[]> outputs)
        : base(name, name == "--output" ? ["-o"] : []) =>
        (HelpName, Description, Required, _outputs) = (value, description, name == "--output", outputs);

    public IEnumerable<OutputFile> Outputs(ParseResult parsed) => parsed.GetValue(this) is { } path ? _outputs(path) : [];

    /// <summary>The one file that the option names, or null if it was not given.</summary>
    public OutputFile? Given(ParseResult parsed) => Outputs(parsed).SingleOrDefault();
}
