namespace EdgeBci.Simulator.Cyton;

/// <summary>
/// The way from the PC to a Cyton, as in the OpenBCI_Radios firmware. The dongle can only answer the board, so one poll takes
/// what the PC has written, and the acknowledgement of the next poll carries it.
/// </summary>
internal sealed class CytonDongle(int firmware)
{
    private string _waiting = "";
    private string _taken = "";

    /// <summary>How often an idle board polls. While it streams, each packet is a poll.</summary>
    public int PollMicroseconds => firmware == 1 ? 60_000 : 48_000;

    // Version 1 frames a byte as a command only if it is alone in the buffer, and the board ignores all else.
    public void Write(string text) => _waiting += firmware > 1 || _waiting.Length + text.Length == 1 ? text : "";

    /// <summary>Gives what reaches the board.</summary>
    public string Poll()
    {
        string delivered = _taken;

        // Later versions clear their buffer only on delivery, and with it whatever the PC has written since.
        _taken = firmware > 1 && delivered.Length > 0 ? "" : _waiting;
        _waiting = "";
        return delivered;
    }
}
