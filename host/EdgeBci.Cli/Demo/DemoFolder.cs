using EdgeBci.Models.Files;
using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Cli.Demo;

/// <summary>Where the demo writes. Every name begins with "demo", so that it replaces only an earlier demo's files.</summary>
internal sealed class DemoFolder
{
    public const string Usual = "edgebci-demo";

    /// <exception cref="InputException">The folder cannot be made.</exception>
    public DemoFolder(string path)
    {
        try
        {
            Path = Directory.CreateDirectory(path).FullName;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot make the folder '{path}': {error.Message} Name another with --out.", error);
        }
    }

    public string Path { get; }

    public string Calibration => File("demo-day1.bdf");

    public string Tomorrow => File("demo-day2.bdf");

    public string Model => File("demo.ebm");

    public string TrainingReport => File("demo-day1.html");

    public string EvaluationReport => File("demo-day2.html");

    public OutputFile[] Outputs =>
    [
        new(Calibration, OutputKind.SimulatedBdf), new(Tomorrow, OutputKind.SimulatedBdf), .. TrainedFiles.Outputs(Model),
        new(TrainingReport, OutputKind.Report), new(EvaluationReport, OutputKind.Report),
    ];

    private string File(string name) => System.IO.Path.Combine(Path, name);
}
