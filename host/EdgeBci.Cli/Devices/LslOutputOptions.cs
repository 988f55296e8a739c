using System.CommandLine;
using EdgeBci.Cli.Shell;
using EdgeBci.Link.Lsl;

namespace EdgeBci.Cli.Devices;

/// <summary>The options with which a command publishes a device over LSL.</summary>
internal sealed class LslOutputOptions
{
    private readonly Option<bool> _on = new("--lsl")
    {
        Description = "Also publish the EEG, the probabilities and the markers as LSL streams, to the local network.",
    };
    private readonly Option<string> _name =
        Flags.Text("--lsl-name", "NAME", $"As --lsl, with names that begin with this in place of {StreamPublisher.DefaultName}.");

    public LslOutputOptions(Command command)
    {
        command.Add(_on);
        command.Add(_name);
    }

    /// <summary>The start of the streams' names, or null if none are wanted. It fails before a device is called.</summary>
    public string? Read(ParseResult parsed)
    {
        string? name = parsed.GetValue(_name) ?? (parsed.GetValue(_on) ? StreamPublisher.DefaultName : null);
        if (name == null)
        {
            return null;
        }

        // Other programs put a stream's name into a query as it is.
        if (name.Length is 0 or > 64 || !name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.'))
        {
            throw new InputException($"--lsl-name '{name}' cannot name a stream. Use 1 to 64 letters, digits, '-', '_' or '.'.");
        }

        Liblsl.Load();
        return name;
    }
}
