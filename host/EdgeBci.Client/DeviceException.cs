using EdgeBci.Recordings.Wording;

namespace EdgeBci.Client;

/// <summary>The device cannot be reached, or refused. The message names the cause and the fix.</summary>
internal sealed class DeviceException(Problem problem, Exception? cause = null) : Exception(problem.ToString(), cause)
{
    /// <summary>The message before it was worded.</summary>
    public Problem Problem => problem;
}
