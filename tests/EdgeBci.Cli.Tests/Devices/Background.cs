using System.Diagnostics;

namespace EdgeBci.Cli.Tests.Devices;

/// <summary>A program that runs beside a test and is killed with it.</summary>
internal sealed class Background : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public Background(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        Array.ForEach(environment, each => start.Environment[each.Name] = each.Value);
        Process = Process.Start(start);
    }

    public static string DeviceProgram { get; } = Path.Combine(AppContext.BaseDirectory, "edgebci-device");

    public Process Process { get; }

    /// <summary>A simulated <c>edgebci-device</c> that has said that it is ready.</summary>
    public static Background Device(string store, string[] more, params (string, string)[] environment)
    {
        Needs.Linux();
        var device = new Background(DeviceProgram, ["--board", "sim", "--store", store, .. more], environment);
        Assert.Equal("ready", device.Process.StandardOutput.ReadLine() ?? device.Process.StandardError.ReadToEnd());
        return device;
    }

    /// <summary>Two pseudo-terminals joined like the ends of a serial cable.</summary>
    public static Background Cable(string one, string other)
    {
        var socat = new Background(Needs.Program("socat"), [$"pty,raw,echo=0,link={one}", $"pty,raw,echo=0,link={other}"]);
        Eventually(() => File.Exists(one) && File.Exists(other));
        return socat;
    }

    public static void Eventually(Func<bool> condition) =>
        Assert.True(SpinWait.SpinUntil(() => condition() || Pause(), Patience), "It never happened.");

    public (int ExitCode, string Error) Finish()
    {
        Assert.True(Process.WaitForExit(Patience));
        return (Process.ExitCode, Process.StandardError.ReadToEnd());
    }

    /// <summary>With SIGKILL.</summary>
    public void Kill()
    {
        Process.Kill();
        Process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        Process.Dispose();
    }

    private static bool Pause()
    {
        Thread.Sleep(20);
        return false;
    }
}
