using EdgeBci.Core;
using EdgeBci.Core.Image;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Loop;

/// <summary>The checks that a model passes before the device runs it: checksum, version, size, fit and known answer.</summary>
/// <param name="settings">The montage that it must fit; null where the board's rate and inputs play no part.</param>
internal sealed class ModelTrial(SlotRecord record, DeviceParts parts, DeviceSettings? settings)
{
    private KnownAnswerCheck? _knownAnswer;

    public Model? Model { get; private set; }

    public Refusal Refusal { get; private set; }

    public int Detail { get; private set; }

    public Progress Step()
    {
        if (_knownAnswer == null)
        {
            return Load();
        }

        for (int i = parts.SliceFrames; i > 0; i--)
        {
            if (_knownAnswer.Step())
            {
                return _knownAnswer.Passed ? Progress.Done : Refuse(Refusal.KnownAnswerFailed, 0);
            }
        }

        return Progress.Working;
    }

    private Progress Load()
    {
        Model = ModelImage.Load(record.Bytes, SlotRecord.HeaderBytes, record.Length, out ModelError error);
        if (Model == null)
        {
            return Refuse(Refusal.ModelInvalid, (int)error);
        }

        if (Model.Version > parts.NewestFormat)
        {
            return Refuse(Refusal.ModelInvalid, (int)ModelError.NewerVersion);
        }

        if (parts.IsMicrocontroller && !Model.FitsMicrocontroller)
        {
            return Refuse(Refusal.ModelTooHeavy, 0);
        }

        if (settings != null)
        {
            Refusal misfit =
                Classifier.Misfit(Model, new ChannelMap(Model.ChannelNames, settings.Electrodes), parts, out int detail);
            if (misfit != Refusal.None)
            {
                return Refuse(misfit, detail);
            }
        }

        _knownAnswer = Model.NewKnownAnswerCheck();
        return Progress.Working;
    }

    private Progress Refuse(Refusal refusal, int detail)
    {
        Refusal = refusal;
        Detail = detail;
        return Progress.Failed;
    }
}
