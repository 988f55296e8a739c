using System.CommandLine;
using EdgeBci.Cli.Shell;
using EdgeBci.Client;
using EdgeBci.Client.Watching;

namespace EdgeBci.Cli.Keys;

/// <summary>The options of <c>monitor</c> that press keys.</summary>
internal sealed class KeyOptions
{
    private readonly Option<string> _keys =
        Flags.Text("--keys", "CLASS=KEY,...", "Press a key for each command, as in left=Left,right=Space.");

    private readonly Option<bool> _hold = new("--hold-keys") { Description = "Keep each key down while its command is held." };

    public KeyOptions(Command command)
    {
        command.Add(_keys);
        command.Add(_hold);
    }

    public KeyMap? Read(ParseResult parsed) =>
        parsed.GetValue(_keys) is { } text ? new KeyMap(text)
        : parsed.GetValue(_hold) ? throw new InputException($"{_hold.Name} needs keys. Add {_keys.Name} left=Left,right=Space.")
        : null;

    /// <summary>The same readings, which press keys as they pass. However they end, no key stays down.</summary>
    public IEnumerable<Reading> Pressing(
        IEnumerable<Reading> readings, KeyMap map, DeviceClient client, ParseResult parsed, Terminal terminal)
    {
        if (client.StoredModel(client.Status()) is { } model)
        {
            map.Check(model.ClassNames);
        }

        // Keys follow what the pins follow.
        KeyTrigger trigger = client.ReadConfig().PacesAsks ? KeyTrigger.Answer
            : parsed.GetValue(_hold) ? KeyTrigger.Held
            : KeyTrigger.Command;
        if (trigger == KeyTrigger.Answer && parsed.GetValue(_hold))
        {
            terminal.Warn("The device paces asks, and an answer gives a short press. To hold keys, config --control commands.");
        }

        using var presser = new KeyPresser(OpenKeyboard(terminal), map, trigger, TimeProvider.System);
        foreach (Reading reading in readings)
        {
            presser.Take(reading);
            if (presser.Refused is { } key)
            {
                terminal.Warn($"The system did not take the key {key.Name}. Unlock the screen, or choose a key that it has.");
            }

            yield return reading;
        }
    }

    private static IKeyboard OpenKeyboard(Terminal terminal)
    {
        static bool IsSet(string name) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(name));
        if (IsSet("DISPLAY") && IsSet("WAYLAND_DISPLAY"))
        {
            terminal.Warn("Under Wayland the keys may reach only X programs. To reach all, through uinput, unset DISPLAY.");
        }

        return OperatingSystem.IsWindows() ? new WindowsKeyboard()
            : OperatingSystem.IsMacOS() ? new QuartzKeyboard()
            : IsSet("DISPLAY") ? new XKeyboard()
            : new UinputKeyboard();
    }
}
