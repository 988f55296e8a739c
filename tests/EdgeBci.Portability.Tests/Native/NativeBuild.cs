using System.Diagnostics;
using System.Globalization;

namespace EdgeBci.Portability.Tests.Native;

/// <summary>Builds the targets of device/native/tests/Makefile beside the tests, and runs them.</summary>
internal static class NativeBuild
{
    private static readonly Lock OneAtATime = new();

    public static string Make(string target, params string[] tools)
    {
        Needs.Linux();
        Array.ForEach(tools, tool => Needs.Program(tool));
        string folder = Path.Combine(AppContext.BaseDirectory, "native"), path = Path.Combine(folder, target);
        lock (OneAtATime)
        {
            Run("make", "-s", "-C", Path.Combine(Needs.RepositoryRoot, "device", "native", "tests"), $"OUT={folder}", path);
        }

        return path;
    }

    /// <summary>Replays a trace under the sanitisers, and gives what the program reports.</summary>
    public static Dictionary<string, long> OnThisMachine(string trace) => Figures(Run(Make("replay", "cc"), trace));

    public static Dictionary<string, long> OnCortexM4(string trace) => Figures(Run(
        "qemu-system-arm", "-M", "mps2-an386", "-display", "none", "-serial", "none", "-monitor", "none", "-nic", "none",
        "-semihosting", "-icount", "shift=8,sleep=off", "-kernel", Make("replay-m4.elf", "arm-none-eabi-gcc", "qemu-system-arm"),
        "-device", $"loader,file={trace},addr=0x21000000,force-raw=on"));

    private static Dictionary<string, long> Figures(string output) =>
        output.Split('\n').Select(line => line.Split(' ')).Where(words => words.Length == 2)
            .ToDictionary(words => words[0], words => long.Parse(words[1], CultureInfo.InvariantCulture));

    private static string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(Path.IsPathRooted(program) ? program : Needs.Program(program), arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program}: {output}");
        return output;
    }
}
