namespace EdgeBci.Device.Ports;

/// <summary>A byte stream to a host. No call may wait.</summary>
internal interface ILink
{
    /// <summary>
    /// Takes the bytes that have come, and returns how many. A link that can tell returns -1 once when its host goes.
    /// </summary>
    int Read(byte[] buffer, int offset, int count);

    /// <summary>Sends as many bytes as there is room for, and returns how many.</summary>
    int Write(byte[] buffer, int offset, int count);
}
