using EdgeBci.Models.Files;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Client;

/// <summary>A model on disk, and the choice of what a given device gets: the model itself, or its format 1 twin.</summary>
/// <remarks>It reads the model when it is made, so that a bad file is found before a device is called.</remarks>
internal sealed class ModelChoice(string path)
{
    public ModelFile Model { get; } = ModelFile.Read(path);

    /// <param name="warn">Is told when the twin is chosen.</param>
    /// <exception cref="DeviceException">The device cannot run the model, and there is no twin.</exception>
    public ModelFile For(DeviceClient client, Action<Problem>? warn = null)
    {
        if (client.Info.Runs(Model.Model.Version))
        {
            return Model;
        }

        string older = $"The device at {client.Address} runs only format 1, and {path} is of format {Model.Model.Version}";
        if (Model.IsUncalibrated)
        {
            throw new DeviceException(new Problem(
                $"{older}. It is a starter, and format 1 cannot run without a calibration.",
                $"Update the device's firmware, or record a calibration and give it to {Operation.Train}."));
        }

        DeviceException NoTwin(Phrase why) => new(new Problem(
            $"{older}, with no format 1 twin{why}",
            $"Keep a model with its .cal file, train two classes with {Setting.Format.To(1)}, or update the device's firmware."));
        ModelFile twin;
        try
        {
            twin = Model.Twin(path) ?? throw NoTwin(" beside it. An updated model has none.");
        }
        catch (InputException unusable)
        {
            throw NoTwin($": {unusable.Problem.Cause}");
        }

        warn?.Invoke($"{older}, so its format 1 twin, {twin.Checksum}, is used. That has no asks, and scores differently.");
        return twin;
    }
}
