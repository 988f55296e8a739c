using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Client;

/// <summary>Settings that a device has taken, but that its model cannot honour.</summary>
internal static class SetupAdvice
{
    public static IEnumerable<Problem> For(DeviceConfig config, DeviceStatus status, ModelFile? file)
    {
        if (file == null)
        {
            return [];
        }

        Problem?[] problems =
        [
            status.FalseCommandsPerMinute > 0 ? BudgetRange.Warning(file.Model, status.FalseCommandsPerMinute) : null,
            Format1(config, file.Model),
            .. Pins(config, file),
        ];
        return problems.OfType<Problem>();
    }

    private static Problem? Format1(DeviceConfig config, Model model) =>
        model.Version > 1 ? null
        : config.PacesAsks ? new Problem(
            "The device is set to pace asks, but a model of format 1 has none, so its pins stay off.",
            $"Train with {Setting.Format.To(2)}, or use {Operation.Config.With(Setting.Control.To("commands"))}.")
        : config.DwellSeconds != null ? new Problem(
            "A model of format 1 keeps its own dwell, whatever the device is set to.", $"Train with {Setting.Format.To(2)}.")
        : null;

    private static IEnumerable<Problem> Pins(DeviceConfig config, ModelFile file)
    {
        int rest = file.Model.RestClass;
        IReadOnlyList<string> names = file.ClassNames;
        Phrase fix = $"{Operation.Config.With(Setting.Pins)} takes a pin, or '-', for each of {string.Join(", ", names)}.";
        string[] without = [.. names.Where((_, k) => k >= config.Pins.Count && k != rest)];
        if (without.Length > 0 && config.Pins.Any(pin => pin != null))
        {
            yield return new Problem($"No pin was given for {string.Join(" or ", without)}.", fix);
        }

        foreach ((int k, int? pin) in config.Pins.Index().Where(each => each.Item != null))
        {
            if (k == rest || k >= names.Count)
            {
                string why = k == rest ? $"{names[k]} stands for rest" : $"the model has {names.Count} classes";
                yield return new Problem($"Pin {pin} never comes on, since {why}.", fix);
            }
        }
    }
}
