namespace EdgeBci.Architecture.Tests;

/// <summary>The layout of the production code. Each rule gives its breaches.</summary>
internal static class Rules
{
    public const string Facade = "EdgeBci.Library";

    private const string Simulator = "EdgeBci.Simulator";
    private const string Recordings = "EdgeBci.Recordings";
    private const string LinuxDevice = "EdgeBci.Device.Linux";
    private const string Format1 = "EdgeBci.Core.Format1";

    // From the bottom up. A project refers only to the rows before its own.
    private static readonly string[][] Layers =
    [
        ["EdgeBci.Core", "EdgeBci.Electrodes", "EdgeBci.Transport"],
        ["EdgeBci.Device"],
        ["EdgeBci.Device.Hosting", "EdgeBci.Device.Nano", "EdgeBci.Conformance"],
        [Recordings],
        [LinuxDevice],
        [Simulator],
        ["EdgeBci.Models"],
        ["EdgeBci.Training", "EdgeBci.Client"],
        ["EdgeBci.Reports", "EdgeBci.Link"],
        ["EdgeBci.Studio", Facade],
        ["EdgeBci.Cli"],
    ];

    // Above the device, only these run one inside the process. The rest must be fit to ship in the library.
    private static readonly string[] RunDevices = [Simulator, "EdgeBci.Link", "EdgeBci.Studio", "EdgeBci.Cli"];

    // To train a model of format 1 takes that format's command logic and its notch.
    private static readonly string[] TrainingOnFormat1 = ["CommandTuning", "Format1Filter"];

    public static IEnumerable<string> Upward(Codebase code) =>
        from use in code.Uses
        where use.From.Project != use.To.Project && Layer(use.To.Project) >= Layer(use.From.Project) && !StartsTheSimBoard(use)
        select $"{use}";

    public static IEnumerable<string> OnFirmwareOrSimulator(Codebase code) =>
        from use in code.Uses
        where Layer(use.From.Project) > 0 && !IsOfTheDevice(use.From.Project) && !RunDevices.Contains(use.From.Project)
        where IsOfTheDevice(use.To.Project)
        select $"{use}";

    public static IEnumerable<string> IntoFormat1(Codebase code) =>
        from use in code.Uses
        where use.To.Folder == Format1
        where use.From is not ({ Folder: Format1 or "EdgeBci.Core.Image" } or { Project: "EdgeBci.Models" })
        where !(use.From.Project == "EdgeBci.Training" && TrainingOnFormat1.Contains(use.From.Name))
        select $"{use}";

    /// <summary>Every use from one folder of another that leads back to it, by however many steps.</summary>
    public static IEnumerable<string> InCycles(Codebase code)
    {
        Use[] uses = [.. code.Uses.Where(use => use.From.Folder != use.To.Folder && use.From.Name != Codebase.ProjectFile)];
        ILookup<string, string> next = uses.Select(use => (From: use.From.Folder, To: use.To.Folder)).Distinct()
            .ToLookup(step => step.From, step => step.To);
        HashSet<string> Reach(string folder, HashSet<string> seen)
        {
            foreach (string step in next[folder].Where(seen.Add))
            {
                Reach(step, seen);
            }

            return seen;
        }

        var reach = uses.Select(use => use.To.Folder).Distinct().ToDictionary(folder => folder, folder => Reach(folder, []));

        // The step with the fewest uses is likely the mistake, so it comes first.
        return uses.Where(use => reach[use.To.Folder].Contains(use.From.Folder))
            .GroupBy(use => (use.From.Folder, use.To.Folder))
            .OrderBy(step => step.Count())
            .SelectMany(step => step, (_, use) => $"{use}");
    }

    public static IEnumerable<string> Misfiled(Codebase code) =>
        from file in code.Files
        where file.Namespace != file.Folder && (file.Name, file.Namespace) != ("Program", "")
        where !(file.Namespace == Codebase.PublicNamespace && (file.Project == Facade || file.Name == "InputException"))
        select $"{file.Folder}.{file.Name} is in namespace '{file.Namespace}'";

    public static IEnumerable<string> SharedNames(Codebase code) =>
        from type in code.Types.Distinct()
        where type.Project != Facade && type.Name != "Program"
        group type by type.Name into namesakes
        where namesakes.Count() > 1
        select string.Join(" and ", namesakes);

    // The one reference that goes up: edgebci-device's composition root names the simulator, for --board sim.
    private static bool StartsTheSimBoard(Use use) =>
        use is { From: { Project: LinuxDevice, Name: "Service" or Codebase.ProjectFile }, To.Project: Simulator };

    private static bool IsOfTheDevice(string project) =>
        project != Recordings && Layer(project) > 0 && Layer(project) <= Layer(Simulator);

    private static int Layer(string project) => Array.FindIndex(Layers, row => row.Contains(project)) is >= 0 and var row
        ? row
        : throw new InvalidOperationException($"{project} has no layer. Give it one in {nameof(Rules)}.");
}
