using System.Text;
using EdgeBci.Core;
using EdgeBci.Core.Image;
using EdgeBci.Core.Protocol;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Client;

/// <summary>The cause and the fix of each refusal, as the end of a sentence.</summary>
internal static class Refusals
{
    /// <param name="model">The model in question, if it is at hand.</param>
    /// <param name="electrodes">The device's montage, if it is at hand.</param>
    public static Problem Describe(
        Refusal refusal, int detail, DeviceInfo info, Model? model = null, IEnumerable<string>? electrodes = null) =>
        refusal switch
        {
            Refusal.NotGreeted => "it has restarted, or has lost touch with this host. Try again.",
            Refusal.Busy => "another host is changing or testing it. Try again when that has finished.",
            Refusal.ModelTooLarge => $"it holds models of up to {detail} bytes. Train with fewer channels or bands.",
            Refusal.ModelInvalid when detail == (int)ModelError.NewerVersion => new Problem(
                $"the model's format is newer than format {info.FormatVersions[^1]}, the newest that it runs.",
                $"Update its firmware, or train with {Setting.Format.To(info.FormatVersions[^1])}."),
            Refusal.ModelInvalid => $"the model {ModelErrors.Describe((ModelError)detail)}",
            Refusal.ModelTooHeavy =>
                "a microcontroller runs at most 8 channels, 8 filters and one band at 250 Hz. Train within that.",
            Refusal.WrongRate => new Problem(
                $"the model is for {detail / 1000.0} Hz and the board samples at {info.Rate} Hz.",
                $"Train with {Setting.Rate.To(info.Rate)}."),
            Refusal.MissingChannel => MissingChannels(detail, model, electrodes),
            Refusal.KnownAnswerFailed when model is { HasKnownAnswer: false } => new Problem(
                "the model has no known answer, so the device cannot check it.",
                $"Make a model of your own filters with {Operation.Train.With(Setting.Filters)}."),
            Refusal.KnownAnswerFailed =>
                "it does not compute the model's known answer. Give it and this program the same version, and train again.",
            Refusal.StorageFailed =>
                "its store cannot be written, so nothing has changed. Check that it is not full, read-only or worn.",
            Refusal.NoPreviousModel => "it holds no earlier model. Push the one that you want.",
            Refusal.NoModel => new Problem(
                "it is not running a model.",
                $"See {Operation.Status}."),
            Refusal.NoSelfTest => "an LSL stream has no self-test and no impedances. Use the amplifier's own program for those.",
            Refusal.NotSupported => new Problem(
                "it has no flight recorder.",
                $"That needs edgebci-device, or a folder named with {Setting.Store}."),
            Refusal.WrongInputCount => $"it has {detail} inputs. Give a name, or '-', for each.",
            Refusal.BadGain => $"its gain is one of {Gains.List}.",
            Refusal.BadPin => $"it has no pin {detail} free for an output. Choose another from the board's pin table.",
            Refusal.BadValue =>
                new Problem(
                    "a value is out of range, or it has taken no samples since the last controls.",
                    $"See {Operation.Status}."),
            Refusal.NoSuchLog => "its flight log cannot be read. Check its disk.",
            Refusal.NoAsks when info.Runs(2) => new Problem(
                "its model is of format 1, which has no asks.",
                $"Train one with {Setting.Format.To(2)}, and send it with {Operation.Push}."),
            Refusal.NoAsks => "it runs only format 1, which has no asks. Update its firmware, or use its commands.",
            _ => $"it does not understand the request (code {(int)refusal}). Give it and this program the same version.",
        };

    private static Problem MissingChannels(int first, Model? model, IEnumerable<string>? electrodes)
    {
        Phrase fix = $"Say which electrode is on which input with {Operation.Config.With(Setting.Channels)}, "
            + $"or train with {Setting.Channels}.";
        if (model == null || electrodes == null)
        {
            return new Problem($"no input has the electrode of the model's channel {first + 1}.", fix);
        }

        IEnumerable<string> missing =
            model.ChannelNames.Select(Encoding.UTF8.GetString).Except(electrodes, StringComparer.OrdinalIgnoreCase);
        IEnumerable<string> present = electrodes.Where(name => name != "");
        return new Problem(
            $"the model needs {string.Join(", ", missing)}, and its inputs have {string.Join(", ", present)}.", fix);
    }
}
