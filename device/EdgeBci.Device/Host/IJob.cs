using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Host;

/// <summary>A request that takes longer than the time between two frames, and so is done in slices.</summary>
internal interface IJob
{
    /// <summary>Does one slice. The reply is sent once this gives <c>Done</c> or <c>Failed</c>.</summary>
    Progress Step(Reply reply);
}
