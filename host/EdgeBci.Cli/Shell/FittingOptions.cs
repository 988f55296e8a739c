using System.CommandLine;
using EdgeBci.Models.Design;
using EdgeBci.Training.Fitting;

namespace EdgeBci.Cli.Shell;

/// <summary>
/// The options that decide how a model is fitted, which <c>train</c> and <c>compare</c> share. Make one for each command.
/// </summary>
internal sealed class FittingOptions
{
    private readonly ClassOptions _classes;
    private readonly Option<string> _channels =
        Flags.Text("--channels", "C3,Cz,C4", "Names or 1-based positions. By default, all the EEG.");
    private readonly Option<string> _interval =
        Flags.Text("--interval", "START:END|auto", "Seconds after the cue. By default 0.5:3.5.");
    private readonly Option<string> _band =
        Flags.Text("--band", "LOW:HIGH|auto", $"One pass band. By default {PassBand.Default}, or auto's own three.");
    private readonly Option<string> _notch =
        Flags.Text("--notch", "50|60|off|auto", "For format 1: take out mains hum. Format 2 always takes out both.");
    private readonly Option<string> _format =
        Flags.Text("--format", "1|2", "The model's format. By default 2; 1 is what release 1 made.");
    private readonly Option<string> _rate =
        Flags.Text("--rate", "HZ", "The model's sample rate. By default, the first recording's.");
    private readonly Option<bool> _keep = new("--keep-artefacts") { Description = "Also learn from trials that hold a burst." };
    private readonly Option<string[]> _set = SetOption();

    public FittingOptions(Command command)
    {
        _classes = new ClassOptions(
            command, "Two to four classes, and the event code of each. T1+T2 joins codes; rest= takes the pauses between cues.");
        foreach (Option option in (Option[])[_channels, _interval, _band, _notch, _rate, _format, _set, _keep])
        {
            command.Add(option);
        }
    }

    public static Option<string[]> SetOption() =>
        new("--set") { HelpName = "NAME=VALUE", Description = "Fix a hyper-parameter. Repeat it for each." };

    /// <summary>Reads the values of <c>--set</c>.</summary>
    public static Dictionary<string, string> HyperParameters(string[]? assignments)
    {
        Dictionary<string, string> given = new(StringComparer.OrdinalIgnoreCase);
        foreach (string assignment in assignments ?? [])
        {
            if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, string value])
            {
                throw new InputException($"--set {assignment} is not NAME=VALUE. Give it as in --set filters=6.");
            }

            if (!given.TryAdd(name, value))
            {
                throw new InputException($"--set gives {name} twice. Give it once.");
            }
        }

        return given;
    }

    public TrainingSettings Read(ParseResult parsed)
    {
        bool chooseInterval = IsAuto(parsed.GetValue(_interval)), chooseBand = IsAuto(parsed.GetValue(_band));
        return new TrainingSettings
        {
            Format = parsed.GetValue(_format)?.Trim() switch
            {
                null or "2" => 2,
                "1" => 1,
                string other => throw new InputException($"--format '{other}' is not a format of model. Give 1 or 2."),
            },
            HyperParameters = HyperParameters(parsed.GetValue(_set)),
            Classes = _classes.Read(parsed),
            Channels = Flags.Channels(parsed.GetValue(_channels)),
            Rate = Flags.Number(parsed.GetValue(_rate), _rate.Name, 50, 16000),
            ChooseInterval = chooseInterval,
            Interval = chooseInterval ? null : Flags.Interval(parsed.GetValue(_interval)),
            ChooseBand = chooseBand,
            Band = !chooseBand && Flags.Band(parsed.GetValue(_band)) is var (low, high) ? new PassBand(low, high) : null,
            NotchHz = Notch(parsed.GetValue(_notch)),
            RejectBursts = !parsed.GetValue(_keep),
        };
    }

    private static int? Notch(string? text) => text?.Trim().ToLowerInvariant() switch
    {
        null or "auto" => null,
        "off" => 0,
        "50" => 50,
        "60" => 60,
        _ => throw new InputException($"--notch '{text}' is not a mains frequency. Give 50, 60, off or auto."),
    };

    private static bool IsAuto(string? text) => "auto".Equals(text?.Trim(), StringComparison.OrdinalIgnoreCase);
}
