using EdgeBci.Cli.Shell;
using EdgeBci.Client.Watching;

namespace EdgeBci.Cli.Devices;

/// <summary>
/// A line for each command and each change of health. At a terminal, a live line below them shows the evidence.
/// </summary>
internal sealed class MonitorView(TextWriter output) : IDisposable
{
    private const int HalfBar = 12;

    private readonly bool _live = ReferenceEquals(output, Console.Out) && !Console.IsOutputRedirected;
    private string? _health;
    private int _drawn;

    public static string Bar(Reading reading)
    {
        if (reading.Model?.ClassNames is not [string first, string second] || reading.Decision == null)
        {
            return reading.State;
        }

        string filled = new('#', (int)Math.Round(Math.Min(Math.Abs(reading.Evidence), 1) * HalfBar));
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

        Draw(Bar(reading));
    }

    public void Dispose() => Draw("");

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
