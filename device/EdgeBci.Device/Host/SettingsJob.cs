using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Host;

/// <summary>Stores settings, and only then applies them.</summary>
internal sealed class SettingsJob(Headset headset, DeviceSettings settings) : IJob
{
    /// <summary>Whether this board can do what the settings say. If not, the reply says why.</summary>
    public static bool Suit(DeviceSettings settings, Headset headset, Reply reply)
    {
        int inputs = headset.Parts.Amplifier.Channels;
        int badPin = settings.SharedPin;
        for (int k = 0; k < settings.Pins.Length && badPin == DeviceSettings.NoPin; k++)
        {
            badPin = headset.Outputs.CanUse(settings.Pins[k]) ? badPin : settings.Pins[k];
        }

        Progress verdict =
            settings.Electrodes.Length != inputs ? reply.Refuse(Refusal.WrongInputCount, inputs)
            : !Gains.IsValid(settings.Gain) ? reply.Refuse(Refusal.BadGain)
            : badPin != DeviceSettings.NoPin ? reply.Refuse(Refusal.BadPin, badPin)
            : settings.RecorderMegabytes > 0 && headset.Parts.Recorder == null ? reply.Refuse(Refusal.NotSupported)
            : Progress.Done;
        return verdict == Progress.Done;
    }

    public Progress Step(Reply reply)
    {
        Progress progress = headset.SettingsStore.Step(headset.Parts.SliceBytes);
        if (progress == Progress.Done)
        {
            // A host sends all the settings. It means the budget or the dwell if it changes that, or changes nothing.
            DeviceSettings old = headset.Settings;
            bool same = old.SameAs(settings);
            headset.Classifier.ForgetChoices(
                budget: same || old.FalseCommandBudget != settings.FalseCommandBudget,
                dwell: same || old.DwellMilliseconds != settings.DwellMilliseconds);
            headset.Apply(settings);
        }

        return progress == Progress.Failed ? reply.Refuse(Refusal.StorageFailed) : progress;
    }
}
