namespace EdgeBci.Client;

/// <summary>The device cannot be reached, or refused. The message names the cause and the fix.</summary>
internal sealed class DeviceException(string message, Exception? cause = null) : Exception(message, cause);
