using EdgeBci.Cli.Shell;
using EdgeBci.Client.Watching;
using EdgeBci.Core;

namespace EdgeBci.Cli.Devices;

/// <summary>
/// A line for each command, each ask and each change of health. At a terminal, a live line below them shows the evidence.
/// </summary>
internal sealed class MonitorView(TextWriter output) : IDisposable
{
    private const int HalfBar = 12;

    private readonly bool _live = ReferenceEquals(output, Console.Out) && !Console.IsOutputRedirected;
    private string? _health;
    private int _drawn;

    public static string Bar(Reading reading)
    {
        if (reading.Model == null || reading.Decision == null)
        {
            return reading.State;
        }

        if (reading.Ask == AskState.Open)
        {
            return $"asking {Filled(reading.Confidence ?? 0)} {reading.Guess} {100 * reading.Confidence:0}%  {reading.State}";
        }

        if (reading.Model.ClassNames is not [string first, string second])
        {
            IEnumerable<string> shares = reading.Probabilities.Select(each => $"{each.Name} {100 * each.Probability:0}%");
            return $"{string.Join("  ", shares)}  {Filled(reading.Evidence)} {reading.Leader}  {reading.State}";
        }

        string filled = Hashes(reading.Evidence);
        string left = reading.Evidence < 0 ? filled : "", right = reading.Evidence > 0 ? filled : "";
        return $"{first} [{left,HalfBar}|{right,-HalfBar}] {second}  "
            + $"score {reading.Score:+0.00;-0.00}  drift {reading.Drift:0.00}  {reading.State}";
    }

    public void Show(Reading reading)
    {
        string health = Health(reading);
        if (health != _health)
        {
            Log(reading, _health = health);
        }

        if (reading.Command != null)
        {
            Log(reading, $"command: {reading.Command}");
        }

        if (reading.OpensAsk)
        {
            Log(reading, "ask: now");
        }

        if (reading.Ask is AskState.Answered or AskState.Unsure)
        {
            string sureness = $"{100 * reading.Confidence:0}% sure after {reading.AskSeconds:0.0} s";
            Log(reading, $"{(reading.Answer == null ? "no answer; best guess" : "answer")}: {reading.Guess} ({sureness})");
        }

        Draw(Bar(reading));
    }

    public void Dispose() => Draw("");

    private static string Hashes(double share) => new('#', (int)Math.Round(Math.Min(Math.Abs(share), 1) * HalfBar));

    private static string Filled(double share) => $"[{Hashes(share),-HalfBar}]";

    private static string Health(Reading reading) => string.Join(
        "; ",
        ((string[])
        [
            reading.State,
            .. reading.BadElectrodes.Select(each => $"{each.Name} {each.State}"),
            reading.Armed ? "pins armed" : "",
            reading.Decision is { Frozen: true } ? "adaptation frozen" : "",
            reading.Decision is { CalibrationDue: true } ? "a new calibration is due" : "",
        ]).Where(part => part != "")) + (reading.Advice == "" ? "" : $". {reading.Advice}");

    private void Log(Reading reading, string text)
    {
        Draw("");
        output.WriteLine(Terminal.Printable($"{reading.Time,9:0.00} s  {text}"));
    }

    // A carriage return and spaces work in every terminal, provided that the line does not wrap.
    private void Draw(string text)
    {
        if (_live && text.Length + _drawn > 0)
        {
            string line = Terminal.Printable(text);
            line = line[..Math.Min(line.Length, (Console.WindowWidth > 0 ? Console.WindowWidth : 80) - 1)];
            output.Write($"\r{line.PadRight(_drawn)}\r");
            _drawn = line.Length;
        }
    }
}
