namespace EdgeBci.Cli.Keys;

/// <summary>Sends keys to whichever window has the focus. One thread at a time may use it.</summary>
internal interface IKeyboard : IDisposable
{
    /// <summary>False if the system refused.</summary>
    bool Send(Key key, bool down);
}
