using System.CommandLine;
using EdgeBci.Recordings;
using EdgeBci.Simulator.Faults;

namespace EdgeBci.Cli.Shell;

/// <summary>The <c>--fault</c> option, for the commands that inject faults.</summary>
internal sealed class FaultOption : Option<string[]>
{
    public FaultOption()
        : base("--fault")
    {
        HelpName = "FAULT";
        Description = $"Inject a fault, written {Fault.Syntax} in seconds, such as rail:C3@30-50. May be repeated. "
            + $"Without a channel it strikes them all. Names: {Fault.Names}.";
    }

    /// <summary>The faults given, checked against the signal that they are for.</summary>
    public IReadOnlyList<Fault> Read(ParseResult parsed, IReadOnlyList<string> channels, double seconds)
    {
        try
        {
            Fault[] faults = [.. (parsed.GetValue(this) ?? []).Select(Fault.Parse)];
            FaultInjector.Check(faults, channels, seconds);
            return faults;
        }
        catch (FormatException error)
        {
            throw new InputException($"--fault: {error.Message}", error);
        }
    }
}
