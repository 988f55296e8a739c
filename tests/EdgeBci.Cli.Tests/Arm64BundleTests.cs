using System.Diagnostics;
using System.Text.Json.Nodes;

namespace EdgeBci.Cli.Tests;

/// <summary>The program that a Pi runs, under an emulator: other machine code from another compiler, and the same bits.</summary>
public class Arm64BundleTests
{
    private const string Libraries = "/usr/aarch64-linux-gnu";

    [Fact]
    public async Task ItPassesHardwareInTheLoop()
    {
        string program = Path.Combine(Needs.RepositoryRoot, "artifacts", "raspberry-pi", "edgebci-device");
        string qemu = Needs.Program("qemu-aarch64");
        Needs.That(Directory.Exists(Libraries), "needs libc6-arm64-cross");
        Needs.That(
            File.GetLastWriteTimeUtc(program) > LastChange("shared") && File.GetLastWriteTimeUtc(program) > LastChange("device"),
            "needs an up-to-date bundle from hardware/raspberry-pi/bundle.sh");
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["model.ebm"], SampleModel.Image());
        Edgebci.Json("simulate", "-o", folder["day.bdf"], "--minutes", "2", "--day", "2");

        string[] arguments =
            ["-L", Libraries, program, "--board", "sim", "--store", folder["store"], "--socket", folder["socket"]];
        using Process device = Process.Start(new ProcessStartInfo(qemu, arguments) { RedirectStandardOutput = true });
        try
        {
            CancellationToken cancel = TestContext.Current.CancellationToken;
            Task<string> firstLine = device.StandardOutput.ReadLineAsync(cancel).AsTask();
            Assert.Equal("ready", await firstLine.WaitAsync(TimeSpan.FromMinutes(2), cancel));
            string[] link = ["--device", $"unix:{folder["socket"]}", "--timeout", "60"];
            JsonNode hil = Edgebci.Json(["hil", folder["model.ebm"], folder["day.bdf"], "--fault", "rail:C3@30-50", .. link]);

            Assert.Equal((0, true), ((int)hil["mismatches"], (bool)hil["simulated"]));
            Assert.InRange((int)hil["decisions"], 4 * 119, 5 * 120);
            Edgebci.Json(["push", folder["model.ebm"], .. link]);
        }
        finally
        {
            device.Kill();
            device.WaitForExit();
        }
    }

    private static DateTime LastChange(string folder) =>
        Directory.EnumerateFiles(Path.Combine(Needs.RepositoryRoot, folder), "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Contains("/obj/", StringComparison.Ordinal)).Max(File.GetLastWriteTimeUtc);
}
