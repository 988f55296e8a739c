namespace EdgeBci;

/// <summary>A device cannot be reached, refused, or was lost. The message names the cause and the fix.</summary>
public sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);
