namespace EdgeBci;

/// <summary>Bad input. The message names the file or setting, the cause and the fix, and is fit to show to a user.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
