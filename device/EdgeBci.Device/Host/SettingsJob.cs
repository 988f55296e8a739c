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
        int pin = settings.Pins[headset.Outputs.CanUse(settings.Pins[0]) ? 1 : 0];
        Progress verdict =
            settings.Electrodes.Length != inputs ? reply.Refuse(Refusal.WrongInputCount, inputs)
            : !Gains.IsValid(settings.Gain) ? reply.Refuse(Refusal.BadGain)
            : !headset.Outputs.CanUse(pin) ? reply.Refuse(Refusal.BadPin, pin)
            : settings.RecorderMegabytes > 0 && headset.Parts.Recorder == null ? reply.Refuse(Refusal.NotSupported)
            : Progress.Done;
        return verdict == Progress.Done;
    }

    public Progress Step(Reply reply)
    {
        Progress progress = headset.SettingsStore.Step(headset.Parts.SliceBytes);
        if (progress == Progress.Done)
        {
            headset.Apply(settings);
        }

        return progress == Progress.Failed ? reply.Refuse(Refusal.StorageFailed) : progress;
    }
}
