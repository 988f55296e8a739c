using System.Diagnostics;
using System.Runtime.InteropServices;
using EdgeBci.Cli.Tests.Devices;
using EdgeBci.Link.Lsl;

namespace EdgeBci.Cli.Tests.Lsl;

/// <summary>
/// A network of its own with only loopback, and the programs in it. LSL looks for peers by multicast, so no test may use it
/// anywhere else, least of all in the test's own process.
/// </summary>
internal sealed class Lab : IDisposable
{
    private const string ThisMachineAlone = """
        [ports]
        IPv6 = disable
        [multicast]
        ResolveScope = machine
        [lab]
        KnownPeers = {127.0.0.1}
        [log]
        level = -3
        """;

    private readonly List<Process> _programs = [];
    private readonly string[] _enter;
    private readonly string _preload;

    public Lab()
    {
        Needs.Linux();
        Library = Environment.GetEnvironmentVariable(Liblsl.PathVariable);
        string folder = Path.GetDirectoryName(Library) ?? "", headers = Path.Combine(folder, "..", "include");
        Needs.That(
            File.Exists(Path.Combine(headers, "lsl_c.h")),
            $"needs {Liblsl.PathVariable} to name the liblsl.so of a conda prefix");
        (string compiler, string ip) = (Needs.Program("cc"), Needs.Program("ip"));

        bool root = Environment.IsPrivilegedProcess;
        string[] unshare = [Needs.Program("unshare"), root ? "-n" : "-rn"];
        string nsenter = Needs.Program("nsenter");
        Process holder = Launch([.. unshare, "sh", "-c", "\"$0\" link set lo up && echo up && exec cat", ip]);
        Needs.That(holder.StandardOutput.ReadLine() == "up", "needs to make a network namespace");
        Assert.NotEqual(new FileInfo("/proc/self/ns/net").LinkTarget, new FileInfo($"/proc/{holder.Id}/ns/net").LinkTarget);
        _enter = [nsenter, "-t", $"{holder.Id}", "-n", .. root ? [] : (string[])["-U", "--preserve-credentials"]];

        _preload = $"LD_PRELOAD={Path.Combine(folder, "libstdc++.so.6")}";
        Folder = new TempFolder();
        File.WriteAllText(Folder["lsl_api.cfg"], ThisMachineAlone);
        string source = Path.Combine(Needs.RepositoryRoot, "tests", "EdgeBci.Cli.Tests", "Lsl", "peer.c");
        Edgebci built = Finish(Launch(
        [
            compiler, "-Wall", "-Wextra", "-Werror", "-isystem", headers, source, "-o", Folder["peer"], Library,
            $"-Wl,-rpath,{folder}", "-Wl,--allow-shlib-undefined",
        ]));
        Assert.True(built.ExitCode == 0, built.Error);
    }

    public TempFolder Folder { get; }

    /// <summary>Where the programs that start from now on look for liblsl.</summary>
    public string Library { get; set; }

    public static Edgebci Finish(Process program)
    {
        (Task<string> output, Task<string> error) =
            (program.StandardOutput.ReadToEndAsync(), program.StandardError.ReadToEndAsync());
        Assert.True(program.WaitForExit(2 * Background.Patience), "It never ended.");
        return new Edgebci(program.ExitCode, output.Result, error.Result);
    }

    public static string NextLine(StreamReader output) =>
        output.ReadLineAsync().WaitAsync(Background.Patience).Result ?? throw new EndOfStreamException();

    /// <summary>As Ctrl-C would.</summary>
    public void Interrupt(Process program) => Finish(Launch(["sh", "-c", $"kill -TERM {program.Id}"]));

    public Process Start(params string[] arguments) =>
        Launch([.. _enter, "env", _preload, Path.Combine(AppContext.BaseDirectory, "edgebci"), .. arguments]);

    public Edgebci Run(params string[] arguments) => Finish(Start(arguments));

    public Process Peer(params string[] arguments) => Launch([.. _enter, Folder["peer"], .. arguments]);

    /// <summary>A peer that offers a signal, and plays it after a line on its standard input.</summary>
    public Process Offer(
        string name, string[] labels, double[] samples, string unit = "uV", int rate = 250, int? stated = null, int speed = 1)
    {
        string file = Folder[$"signal-{_programs.Count}"];
        File.WriteAllBytes(file, MemoryMarshal.AsBytes(samples.AsSpan()));
        Process peer = Peer(["play", name, file, unit, $"{rate}", $"{stated ?? rate}", $"{speed}", .. labels]);
        Assert.Equal("ready", NextLine(peer.StandardOutput));
        return peer;
    }

    public void Dispose()
    {
        foreach (Process program in _programs)
        {
            program.Kill();
            program.WaitForExit();
            program.Dispose();
        }

        Folder.Dispose();
    }

    private Process Launch(string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment[Liblsl.PathVariable] = Library;
        start.Environment["LSLAPICFG"] = Folder?["lsl_api.cfg"];
        start.Environment["XDG_DATA_HOME"] = Folder?["data"];
        _programs.Add(Process.Start(start));
        return _programs[^1];
    }
}
