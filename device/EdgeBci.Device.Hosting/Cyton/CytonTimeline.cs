namespace EdgeBci.Device.Hosting.Cyton;

/// <summary>
/// Compares a Cyton's one-byte counter with the clock. After a burst or a stall the newest packet is on time again; after a loss
/// of whole wraps of the counter it stays late by a multiple of 1.024 s.
/// </summary>
internal sealed class CytonTimeline
{
    private const int PacketMicroseconds = 1_000_000 / CytonPacket.PerSecond;
    private const int WrapPackets = 256;
    private const int WrapMicroseconds = WrapPackets * PacketMicroseconds;
    private const int BacklogMicroseconds = 100_000;
    private const int RatePackets = 1000;

    // The board's oscillator may be 2.5% slow.
    private const int CreepMicroseconds = PacketMicroseconds / 32;

    private bool _started;
    private long _newest;
    private long _bestLag;
    private long? _lateSince;
    private (long Index, long Lag) _rateMark;

    public bool WrongRate { get; private set; }

    /// <summary>
    /// The packets that the counter did not show as lost. Add it to the index of each packet from the last call on.
    /// </summary>
    public long Wrapped { get; private set; }

    public void Restart() => (_started, _lateSince, Wrapped, WrongRate) = (false, null, 0, false);

    /// <summary>Takes the index of the newest packet. False while it is too soon to tell a backlog from a loss.</summary>
    public bool Settle(long index, long now)
    {
        long lag = now - ((index + Wrapped) * PacketMicroseconds);
        if (!_started)
        {
            (_started, _newest, _bestLag, _rateMark) = (true, index, lag, (index, lag));
        }

        if (lag - _bestLag > WrapMicroseconds * 3 / 4)
        {
            if (now - (_lateSince ??= now) < BacklogMicroseconds)
            {
                return false;
            }

            long wraps = (lag - _bestLag + (WrapMicroseconds / 2)) / WrapMicroseconds;
            Wrapped += wraps * WrapPackets;
            lag -= wraps * WrapMicroseconds;
        }

        _lateSince = null;
        _bestLag = Math.Min(lag, _bestLag + ((index - _newest) * CreepMicroseconds));
        _newest = index;
        if (index - _rateMark.Index >= RatePackets)
        {
            WrongRate = _rateMark.Lag - _bestLag > (index - _rateMark.Index) * PacketMicroseconds / 6;
            _rateMark = (index, _bestLag);
        }

        return true;
    }
}
