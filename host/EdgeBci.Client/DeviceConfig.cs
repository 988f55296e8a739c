using System.Text;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Electrodes;
using EdgeBci.Models.Images;

namespace EdgeBci.Client;

/// <summary>What a device stores beside its model.</summary>
internal sealed record DeviceConfig
{
    public const double MaxFalseCommandsPerMinute = 60;
    public const double MaxDwellSeconds = DeviceSettings.MaxDwellMilliseconds / 1000.0;
    public const double MinAskEverySeconds = DeviceSettings.MinAskEveryMilliseconds / 1000.0;
    public const double MaxAskEverySeconds = DeviceSettings.MaxAskEveryMilliseconds / 1000.0;

    private static readonly DeviceConfig Usual = From(new DeviceSettings([]));

    /// <summary>The electrode on each input; empty where there is none.</summary>
    public required IReadOnlyList<string> Channels { get; init; }

    public required int Gain { get; init; }

    /// <summary>The pin of each class, in the model's order: two to four entries.</summary>
    public required IReadOnlyList<int?> Pins { get; init; }

    public required bool Hold { get; init; }

    public required int PulseMilliseconds { get; init; }

    public required bool ArmAtBoot { get; init; }

    /// <summary>Null keeps the budget that the model was trained with.</summary>
    public required double? FalseCommandsPerMinute { get; init; }

    /// <summary>Zero turns the flight recorder off.</summary>
    public required int RecorderMegabytes { get; init; }

    /// <summary>Whether the device paces asks and puts their answers on its pins, in place of commands.</summary>
    public required bool PacesAsks { get; init; }

    public required double AskEverySeconds { get; init; }

    /// <summary>What the device asks when it paces. It ends a second before the next is due, at the latest.</summary>
    public required Question PacedQuestion { get; init; }

    /// <summary>Null keeps the model's.</summary>
    public required double? DwellSeconds { get; init; }

    public bool NeedsFormat2 =>
        Pins.Count > 2 || PacesAsks || DwellSeconds != null
        || (AskEverySeconds, PacedQuestion) != (Usual.AskEverySeconds, Usual.PacedQuestion);

    /// <summary>The inputs that have an electrode.</summary>
    public IReadOnlyList<int> UsedInputs => [.. Enumerable.Range(0, Channels.Count).Where(input => Channels[input] != "")];

    public static DeviceConfig From(DeviceSettings settings) => new()
    {
        Channels = [.. settings.Electrodes.Select(Encoding.UTF8.GetString)],
        Gain = settings.Gain,
        Pins = [.. settings.Pins.Take(settings.PinCount).Select(pin => pin == DeviceSettings.NoPin ? (int?)null : pin)],
        Hold = settings.Hold,
        PulseMilliseconds = settings.PulseMilliseconds,
        ArmAtBoot = settings.ArmAtBoot,
        FalseCommandsPerMinute = settings.FalseCommandBudget == 0
            ? null
            : Math.Round((double)settings.FalseCommandBudget / Decision.One, 4),
        RecorderMegabytes = settings.RecorderMegabytes,
        PacesAsks = settings.PacesAsks,
        AskEverySeconds = settings.AskEveryMilliseconds / 1000.0,
        PacedQuestion = new Question(
            settings.AskWithinMilliseconds / 1000.0,
            settings.AskConfidence == 0 ? null : Math.Round(Q16.Value(settings.AskConfidence), 4)),
        DwellSeconds = settings.DwellMilliseconds == 0 ? null : settings.DwellMilliseconds / 1000.0,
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
            Pins.Count is >= 2 and <= ModelFormat.MaxClasses && Pins.All(pin => pin is null or (>= 0 and <= short.MaxValue)),
            $"Give a GPIO number, or '-', for each of the two classes, or of up to {ModelFormat.MaxClasses}.");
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
            PinCount = Pins.Count,
            PacesAsks = PacesAsks,
            AskEveryMilliseconds = (int)Math.Round(AskEverySeconds * 1000),
            AskWithinMilliseconds = AskValue.Milliseconds(PacedQuestion.Value),
            AskConfidence = AskValue.Confidence(PacedQuestion.Value),
            DwellMilliseconds = (int)Math.Round(DwellSeconds * 1000 ?? 0),
        };
        Pins.Select(pin => pin ?? DeviceSettings.NoPin).ToArray().CopyTo(settings.Pins, 0);
        Require(settings.SharedPin == DeviceSettings.NoPin, $"Two classes have pin {settings.SharedPin}. Give each its own.");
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
