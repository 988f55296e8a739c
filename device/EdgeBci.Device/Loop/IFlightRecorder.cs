using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Loop;

/// <summary>
/// Keeps what a runtime was given and what it decided, so that a host can replay it. No call may wait for a disk.
/// </summary>
internal interface IFlightRecorder
{
    RecorderState State { get; }

    /// <summary>Caps the size on disk. Zero stops recording, and keeps what was recorded.</summary>
    void Limit(int megabytes);

    /// <summary>What comes next belongs to this runtime, which runs the model in this record.</summary>
    void Follow(Runtime runtime, SlotRecord record);

    /// <summary>Called before the runtime takes the frame.</summary>
    void AddFrame(Frame frame);

    void AddControl(ControlKind kind, int value);

    void AddDecision(Decision decision);

    /// <summary>Starts to list the segments from this number on, in at most this many bytes.</summary>
    void BeginList(int first, int count);

    void BeginRead(int segment, int offset, int count);

    /// <summary>Writes the list or the bytes once they are at hand.</summary>
    Progress PollAnswer(ByteWriter writer);
}
