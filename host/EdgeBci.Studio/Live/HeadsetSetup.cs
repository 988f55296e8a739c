using EdgeBci.Client;

namespace EdgeBci.Studio.Live;

/// <summary>The stored settings that the page shows and sets. They mean what they do in <see cref="DeviceConfig"/>.</summary>
internal sealed record HeadsetSetup(
    string[] Channels, int Gain, int?[] Pins, bool Hold, bool ArmAtBoot, double? FalsePerMinute, double? DwellSeconds,
    bool PacesAsks, double AskEverySeconds)
{
    public static HeadsetSetup Of(DeviceConfig config) => new(
        [.. config.Channels], config.Gain, [.. config.Pins], config.Hold, config.ArmAtBoot, config.FalseCommandsPerMinute,
        config.DwellSeconds, config.PacesAsks, config.AskEverySeconds);

    /// <summary>The settings that the page does not show stay as they are.</summary>
    public DeviceConfig Over(DeviceConfig config) => config with
    {
        Channels = [.. Channels.Select(name => name?.Trim() is null or "-" ? "" : name.Trim())],
        Gain = Gain,
        Pins = Pins,
        Hold = Hold,
        ArmAtBoot = ArmAtBoot,
        FalseCommandsPerMinute = FalsePerMinute,
        DwellSeconds = DwellSeconds is null or (>= 0 and <= DeviceConfig.MaxDwellSeconds)
            ? DwellSeconds
            : throw new InputException($"The dwell must be from 0 to {DeviceConfig.MaxDwellSeconds} seconds."),
        PacesAsks = PacesAsks,
        AskEverySeconds = AskEverySeconds is >= DeviceConfig.MinAskEverySeconds and <= DeviceConfig.MaxAskEverySeconds
            ? AskEverySeconds
            : throw new InputException(
                $"Asks can come every {DeviceConfig.MinAskEverySeconds} to {DeviceConfig.MaxAskEverySeconds} seconds."),
    };
}
