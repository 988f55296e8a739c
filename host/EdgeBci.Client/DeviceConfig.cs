using System.Text;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Electrodes;

namespace EdgeBci.Client;

/// <summary>What a device stores beside its model.</summary>
internal sealed record DeviceConfig
{
    public const double MaxFalseCommandsPerMinute = 60;

    /// <summary>The electrode on each input; empty where there is none.</summary>
    public required IReadOnlyList<string> Channels { get; init; }

    public required int Gain { get; init; }

    /// <summary>The pin of each of the two classes.</summary>
    public required IReadOnlyList<int?> Pins { get; init; }

    public required bool Hold { get; init; }

    public required int PulseMilliseconds { get; init; }

    public required bool ArmAtBoot { get; init; }

    /// <summary>Null keeps the budget that the model was trained with.</summary>
    public required double? FalseCommandsPerMinute { get; init; }

    /// <summary>Zero turns the flight recorder off.</summary>
    public required int RecorderMegabytes { get; init; }

    /// <summary>The inputs that have an electrode.</summary>
    public IReadOnlyList<int> UsedInputs => [.. Enumerable.Range(0, Channels.Count).Where(input => Channels[input] != "")];

    public static DeviceConfig From(DeviceSettings settings) => new()
    {
        Channels = [.. settings.Electrodes.Select(Encoding.UTF8.GetString)],
        Gain = settings.Gain,
        Pins = [.. settings.Pins.Select(pin => pin == DeviceSettings.NoPin ? (int?)null : pin)],
        Hold = settings.Hold,
        PulseMilliseconds = settings.PulseMilliseconds,
        ArmAtBoot = settings.ArmAtBoot,
        FalseCommandsPerMinute = settings.FalseCommandBudget == 0
            ? null
            : Math.Round((double)settings.FalseCommandBudget / Decision.One, 4),
        RecorderMegabytes = settings.RecorderMegabytes,
    };

    /// <summary>A budget of false commands a minute, in Q16.</summary>
    public static int Budget(double perMinute) => perMinute is >= 0.01 and <= MaxFalseCommandsPerMinute
        ? (int)Math.Round(perMinute * Decision.One)
        : throw new InputException($"The budget of false commands must be from 0.01 to {MaxFalseCommandsPerMinute} a minute.");

    /// <exception cref="InputException">
    /// A value is one that no device takes, or that this one has the wrong inputs for.
    /// </exception>
    public DeviceSettings ToSettings(int inputs)
    {
        Require(Gains.IsValid(Gain), $"There is no gain of {Gain}. Choose {Gains.List}.");
        Require(
            Pins is [null or (>= 0 and <= short.MaxValue), null or (>= 0 and <= short.MaxValue)],
            "Give a GPIO number, or '-', for each of the two classes.");
        Require(Pins[0] == null || Pins[0] != Pins[1], $"Both classes have pin {Pins[0]}. Give each its own.");
        Require(
            PulseMilliseconds is >= 10 and <= DeviceSettings.MaxPulseMilliseconds,
            $"A pulse must last from 10 to {DeviceSettings.MaxPulseMilliseconds} ms.");
        Require(
            RecorderMegabytes is >= 0 and <= DeviceSettings.MaxRecorderMegabytes,
            $"The flight recorder takes from 1 to {DeviceSettings.MaxRecorderMegabytes} MB, or 'off'.");
        var settings = new DeviceSettings(Electrodes(inputs))
        {
            Gain = Gain,
            Hold = Hold,
            PulseMilliseconds = PulseMilliseconds,
            ArmAtBoot = ArmAtBoot,
            FalseCommandBudget = FalseCommandsPerMinute is { } budget ? Budget(budget) : 0,
            RecorderMegabytes = RecorderMegabytes,
        };
        Pins.Select(pin => pin ?? DeviceSettings.NoPin).ToArray().CopyTo(settings.Pins, 0);
        return settings;
    }

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InputException(otherwise);
        }
    }

    private byte[][] Electrodes(int inputs)
    {
        Require(
            Channels.Count == inputs,
            $"The device has {inputs} inputs, but {Channels.Count} were named. Give a name, or '-', for each.");
        string[] names = [.. Channels.Select(ElectrodeName.Display)];
        string? twice =
            names.Where(name => name != "").GroupBy(ElectrodeName.Normalise).FirstOrDefault(same => same.Count() > 1)?.Key;
        string? unfit = names.FirstOrDefault(
            name => Encoding.UTF8.GetByteCount(name) > DeviceSettings.MaxNameBytes || name.Any(char.IsControl));
        Require(twice == null, $"Two inputs are named {twice}. Give each electrode once.");
        Require(
            unfit == null, $"'{unfit}' cannot name an electrode. Use at most {DeviceSettings.MaxNameBytes} plain characters.");
        Require(names.Any(name => name != ""), "No input has an electrode. Name at least one.");
        return [.. names.Select(Encoding.UTF8.GetBytes)];
    }
}
