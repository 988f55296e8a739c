using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Devices;
using EdgeBci.Cli.Shell;
using EdgeBci.Studio;
using EdgeBci.Studio.Serving;

namespace EdgeBci.Cli.Browser;

/// <summary>Only <see cref="Run"/> names the studio's types, so no other command loads it or ASP.NET Core.</summary>
internal sealed class StudioCommand
{
    private readonly Option<string> _port = Flags.Text(
        "--port", "N", $"The port on 127.0.0.1, or 0 for any. By default {StudioOptions.UsualPort}, if it is free.");

    private readonly Option<string> _folder = Flags.Text(
        "--folder", "DIR", "Where recordings, models and reports are kept. By default, the current folder.");

    private readonly Option<bool> _noBrowser = new("--no-browser") { Description = "Print the address, and open no browser." };
    private readonly DeviceOptions _device;

    private StudioCommand(Command command)
    {
        _device = new DeviceOptions(command, required: false);
        command.Add(_port);
        command.Add(_folder);
        command.Add(_noBrowser);
    }

    public static Command Create()
    {
        var command = new Command("studio", "Fit, calibrate, train and use a headset, in the browser.");
        var self = new StudioCommand(command);
        return command.Does((parsed, terminal) => self.Run(parsed, terminal));
    }

    private static void OpenBrowser(Uri url, Terminal terminal)
    {
        try
        {
            Process.Start(new ProcessStartInfo(url.AbsoluteUri) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            terminal.Note("No browser could be started. Open the address yourself.");
        }
    }

    private ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        var options = new StudioOptions(parsed.GetValue(_folder) ?? ".")
        {
            Port = Flags.Port(parsed.GetValue(_port)),
            Device = _device.Address(parsed),
            Link = _device.Read(parsed),
        };
        using var interruption = new Interruption();
        using var server = new StudioServer(options);
        string folder = Path.GetFullPath(options.Folder);
        terminal.Line($"The studio is at {server.Url}");
        terminal.Result(() => new JsonObject { ["url"] = server.Url.AbsoluteUri, ["folder"] = folder });
        terminal.Note($"It keeps its files in {folder}. Press Ctrl-C to stop.");
        if (!parsed.GetValue(_noBrowser))
        {
            OpenBrowser(server.Url, terminal);
        }

        interruption.Token.WaitHandle.WaitOne();
        return ExitCode.Done;
    }
}
