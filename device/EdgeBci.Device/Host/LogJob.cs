using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Host;

/// <summary>Waits for the flight recorder's disk.</summary>
internal sealed class LogJob(IFlightRecorder recorder) : IJob
{
    public Progress Step(Reply reply)
    {
        Progress progress = recorder.PollAnswer(reply.Writer);
        return progress == Progress.Failed ? reply.Refuse(Refusal.NoSuchLog) : progress;
    }
}
