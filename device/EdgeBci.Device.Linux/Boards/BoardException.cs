namespace EdgeBci.Device.Linux.Boards;

/// <summary>A board cannot be opened. The message names the cause and the fix.</summary>
internal sealed class BoardException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>The fault is in what the user wrote, so trying again will not help.</summary>
    public bool IsBadInput { get; init; }
}
