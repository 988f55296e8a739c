using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Host;

/// <summary>Tries a model, stores it, and only then switches to it.</summary>
internal sealed class InstallJob(Headset headset, SlotRecord record) : IJob
{
    private readonly ModelTrial _trial = new(record, headset.Parts, headset.Settings);
    private bool _writing;

    public Progress Step(Reply reply)
    {
        Progress progress = _writing ? headset.Models.Step(headset.Parts.SliceBytes) : _trial.Step();
        if (progress == Progress.Failed)
        {
            return _writing ? reply.Refuse(Refusal.StorageFailed) : reply.Refuse(_trial.Refusal, _trial.Detail);
        }

        if (progress != Progress.Done)
        {
            return progress;
        }

        // Pushing the current model again must not cost the one that a rollback returns to, unless that is lost already.
        if (!_writing && (!IsCurrent() || (headset.Models.Damaged && headset.Models.Previous == null)))
        {
            _writing = true;
            headset.Models.BeginWrite(record);
            return Progress.Working;
        }

        headset.Outputs.Off();
        headset.Classifier.Use(headset.Models.Current!, _trial, headset.Settings);
        reply.Writer.Int32(_trial.Model!.Checksum);
        return Progress.Done;
    }

    private bool IsCurrent()
    {
        SlotRecord? current = headset.Models.Current;
        return current != null && current.Length == record.Length && current.LastWord == record.LastWord;
    }
}
