using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Hosting.Flight;
using EdgeBci.Device.Tests.Running;

namespace EdgeBci.Cli.Tests.Version1;

/// <summary>
/// Files that version 1 wrote, from the simulated wearer. Users hold files like them, so a test that fails on one is mended in
/// the product. EDGEBCI_WRITE_VERSION_1=1 writes them again, which is right only while no release has used the formats.
/// </summary>
public sealed class Version1Files
{
    private static readonly string Folder = Path.Combine(Needs.RepositoryRoot, "tests", "EdgeBci.Cli.Tests", "Version1", "Files");

    public Version1Files()
    {
        if (Environment.GetEnvironmentVariable("EDGEBCI_WRITE_VERSION_1") == "1")
        {
            using var scratch = new TempFolder();
            WriteModels(scratch);
            WriteStore(scratch);
            WriteFlightLog(scratch);
            Transcript.Write(this["transcript.bin"], File.ReadAllBytes(this["csp.ebm"]), this["recording.bdf"]);
        }
    }

    public string this[string name] => Path.Combine(Folder, name);

    internal static void CopyStore(string from, string to)
    {
        Directory.CreateDirectory(to);
        foreach (string slot in Directory.GetFiles(from).Where(Path.HasExtension))
        {
            File.Copy(slot, Path.Combine(to, Path.GetFileName(slot)), overwrite: true);
        }
    }

    private void WriteModels(TempFolder scratch)
    {
        string[] simulate = ["simulate", "--channels", "C3,Cz,C4,CPz", "--skill", "2"];
        Edgebci.Json([.. simulate, "--minutes", "4", "-o", scratch["day1.bdf"]]);
        Edgebci.Json([.. simulate, "--day", "2", "--minutes", "0.6", "-o", this["recording.bdf"],
            "--fault", "lead-off:CPz@12-16", "--fault", "gap@30-31"]);
        foreach (string method in (string[])["csp", "tangent", "auto"])
        {
            string model = this[$"{method}.ebm"], notch = method == "auto" ? "50" : "off";
            Edgebci.Json(
                "train", scratch["day1.bdf"], "--method", method, "--notch", notch, "--false-per-minute", "4", "-o", model);
            Edgebci.Json("evaluate", model, this["recording.bdf"], "--decisions", this[$"{method}.csv"]);
        }

        File.Delete(this["tangent.ebm.cal"]);
        File.Delete(this["auto.ebm.cal"]);
    }

    private void WriteStore(TempFolder scratch)
    {
        string[] device = ["--device", "sim", "--store", scratch["store"]];
        Edgebci.Json(["push", this["tangent.ebm"], .. device]);
        Edgebci.Json(["push", this["csp.ebm"], .. device]);
        Edgebci.Json(["config", "--channels", "C4,-,C3,Cz,FC4,CP3,CPz,-", "--gain", "12", "--pins", "-,6", "--output", "350",
            "--arm", "boot", "--false-per-minute", "0.5", "--recorder", "3", .. device]);
        CopyStore(scratch["store"], this["store"]);
    }

    private void WriteFlightLog(TempFolder scratch)
    {
        using (var recorder = new FlightRecorder(scratch["flight"]))
        {
            Bench bench = new Bench(StoredModel.Flash(File.ReadAllBytes(this["csp.ebm"])), recorder: recorder).Greet();

            // The snapshot is to hold something learned.
            bench.Run(9);
            bench.Configure(settings => settings.RecorderMegabytes = 2);
            bench.Run(4);
            bench.Ask(PacketType.Control, (byte)ControlKind.Freeze, 1, 0, 0, 0);
            bench.Run(2);
        }

        File.Copy(Directory.GetFiles(scratch["flight"]).Single(), this["flight.ebl"], overwrite: true);
    }
}
