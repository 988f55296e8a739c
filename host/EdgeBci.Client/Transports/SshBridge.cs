using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using EdgeBci.Transport;

namespace EdgeBci.Client.Transports;

/// <summary>Reaches a device's Unix socket through the system's <c>ssh</c>, so that keys and encryption are OpenSSH's.</summary>
internal static partial class SshBridge
{
    private const int CommandNotFound = 127;
    private const int SshFailed = 255;
    private static readonly TimeSpan LoginTimeout = TimeSpan.FromSeconds(60);

    public static Connection Open(string address, ConnectionOptions options)
    {
        Process ssh = Start(Arguments(address, options));
        Task<string> complaint = Task.Factory.StartNew(
            ssh.StandardError.ReadToEnd, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Stream input = ssh.StandardInput.BaseStream;
        return new Connection(address, Duplex.Over(ssh.StandardOutput.BaseStream, input, () => Close(ssh, input)))
        {
            GreetingTimeout = LoginTimeout,
            Advice = () => Advise(ssh, complaint),
        };
    }

    /// <summary>Nothing from the address can become an option of ssh, or reach the remote shell unquoted.</summary>
    public static IReadOnlyList<string> Arguments(string address, ConnectionOptions options)
    {
        Match match = Form().Match(address);
        if (!match.Success
            || (match.Groups["port"].Success && !(int.TryParse(match.Groups["port"].Value, out int n) && n <= 65535)))
        {
            throw new InputException($"'{address}' is not an ssh address. Write it as ssh://user@host[:port][/path/of/socket].");
        }

        string path = match.Groups["path"].Length > 1 ? match.Groups["path"].Value : DeviceSocket.DefaultPath;
        return
        [
            "-T", "-o", "ConnectTimeout=10",
            .. options.SshConfig is { } config ? ["-F", config] : Array.Empty<string>(),
            .. match.Groups["port"].Success ? ["-p", match.Groups["port"].Value] : Array.Empty<string>(),
            "--", match.Groups["user"].Value + match.Groups["host"].Value,
            $"edgebci-device --bridge '{path.Replace("'", @"'\''", StringComparison.Ordinal)}'",
        ];
    }

    [GeneratedRegex(
        @"^ssh://(?<user>\w[\w.-]*@)?((?<host>\w[\w.-]*)|\[(?<host>[0-9a-fA-F:.]+(%\w+)?)\])"
        + @"(:(?<port>[1-9][0-9]*))?(?<path>/.*)?\z")]
    private static partial Regex Form();

    private static Process Start(IReadOnlyList<string> arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo("ssh", arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception error)
        {
            throw new DeviceException("Cannot run ssh. Install the OpenSSH client, and put it on PATH.", error);
        }
    }

    private static void Close(Process ssh, Stream input)
    {
        try
        {
            // The end of its input lets ssh log out properly.
            input.Dispose();
            ssh.WaitForExit(500);
        }
        finally
        {
            ssh.Kill();
        }
    }

    private static string Advise(Process ssh, Task<string> complaint)
    {
        if (!complaint.Wait(TimeSpan.FromSeconds(2)) || !ssh.WaitForExit(2000))
        {
            return "Check that the Pi is on and in range, and that plain ssh can log in to it.";
        }

        string said = string.Join(' ', complaint.Result.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries).TakeLast(2));
        return (said.Length > 0 ? $"ssh said \"{said}\" " : "") + ssh.ExitCode switch
        {
            CommandNotFound => "Install edgebci-device on the Pi, in a folder on its PATH such as /usr/local/bin.",
            SshFailed => "Check that plain ssh can log in to that address.",
            _ => "Check the edgebci-device service on the Pi.",
        };
    }
}
