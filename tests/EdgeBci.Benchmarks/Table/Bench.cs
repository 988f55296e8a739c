namespace EdgeBci.Benchmarks.Table;

/// <summary>The programs that <c>table.sh</c> has built, the recordings, and a folder that lasts for one table.</summary>
internal sealed class Bench(string repository, string physionet) : IDisposable
{
    /// <summary>100 trials, at the simulator's 8 a minute.</summary>
    public const double CalibrationMinutes = 12.5;

    private readonly DirectoryInfo _scratch = Directory.CreateTempSubdirectory("edgebci-speed-");

    public string Tool => Path.Combine(repository, "artifacts/speed/tool/edgebci");

    public string Device => Path.Combine(repository, "artifacts/speed/device/edgebci-device");

    public string PortabilityTests =>
        Path.Combine(repository, "tests/EdgeBci.Portability.Tests/bin/Debug/net10.0/EdgeBci.Portability.Tests");

    /// <summary>The default model, of 8 channels at 250 Hz.</summary>
    public string Model => field ??= Made("default.ebm", "train", Simulated(CalibrationMinutes, day: 1));

    public static string[] Python(string script) =>
        [Environment.GetEnvironmentVariable("PYTHON") ?? "python3", Path.Combine(AppContext.BaseDirectory, "Peers", script)];

    public string Scratch(string name) => Path.Combine(_scratch.FullName, name);

    public string[] Runs(string subject, params int[] runs) =>
        [.. runs.Select(run => Path.GetFullPath(Path.Combine(physionet, subject, $"{subject}R{run:00}.edf")))];

    public string Simulated(double minutes, int day) =>
        Made($"day{day}-{minutes}.bdf", "simulate", "--minutes", $"{minutes}", "--day", $"{day}");

    public string[] Train(params string[] arguments) => [Tool, "train", "-o", Scratch("timed.ebm"), .. arguments];

    public void Dispose() => _scratch.Delete(recursive: true);

    private string Made(string name, params string[] arguments)
    {
        if (!File.Exists(Scratch(name)))
        {
            Child.Run([Tool, .. arguments, "-o", Scratch(name)]);
        }

        return Scratch(name);
    }
}
