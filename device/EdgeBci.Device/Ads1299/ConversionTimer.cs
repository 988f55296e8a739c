namespace EdgeBci.Device.Ads1299;

/// <summary>
/// Finds missed frames and a wrong rate from the times of the reads, since the chip numbers nothing. A read is never earlier than
/// its DRDY edge, so the earliest reads give the edges' phase, and their spacing gives the period of a clock that may be 2.5% off.
/// </summary>
internal sealed class ConversionTimer(IClock clock, int rate)
{
    /// <summary>A read that ends after this may have been overwritten half way by the next conversion.</summary>
    public long Deadline;

    public bool WrongRate;

    private const int LockInFrames = 16;
    private const int WindowFrames = 256;
    private const int LongestGapSeconds = 10;

    private readonly int _nominal = 1_000_000 / rate;
    private int _period;
    private int _stride;
    private int _late;
    private int _safe;
    private long _edge;
    private long _windowEdge;
    private int _windowLost;
    private int _windowGaps;
    private int _framesLeft;
    private bool _locked;

    /// <summary>The next frame is the first of a run.</summary>
    public void Restart()
    {
        SetPeriod(_nominal, false);
        _late = int.MinValue;
        _framesLeft = LockInFrames;
        _locked = false;
        WrongRate = false;
    }

    /// <summary>Call when DRDY is low, then read at once. Gives the frames lost since the last call, or -1 at the start of a run.</summary>
    public int Take()
    {
        long now = clock.Microseconds;
        long edge = _edge;
        int lost = 0;
        if (now - edge < _late)
        {
            edge += _stride;
            edge = now < edge ? now : edge;
        }
        else
        {
            lost = CatchUp(now);
            edge = _edge;
        }

        _edge = edge;
        Deadline = edge + _safe;
        if (--_framesLeft == 0)
        {
            EndWindow();
        }

        return lost;
    }

    private int CatchUp(long now)
    {
        if (_late < 0 || now - _edge > LongestGapSeconds * 1_000_000)
        {
            Restart();
            SetPeriod(_nominal, false);
            _edge = now;
            return -1;
        }

        // Just before an edge the read would be torn, and it is unclear which frame it would get: let the edge pass.
        int periods = ((int)(now - _edge) + (_period / 8)) / _period;
        _edge += periods * _period;
        if (_edge > now)
        {
            clock.Delay((int)(_edge - now));
        }

        _windowLost += periods - 1;
        _windowGaps++;
        return periods - 1;
    }

    private void EndWindow()
    {
        if (_locked)
        {
            // A clock far too slow shows as a gap every few frames, since the phase cannot follow it.
            int measured = (int)(_edge - _windowEdge) / (WindowFrames + _windowLost);
            WrongRate = measured < _nominal - (_nominal / 25) || measured > _nominal + (_nominal / 25) || _windowGaps > WindowFrames / 8;
            SetPeriod(WrongRate ? _nominal : measured, !WrongRate && _windowGaps < 4);
        }

        _locked = true;
        _windowEdge = _edge;
        _windowLost = 0;
        _windowGaps = 0;
        _framesLeft = WindowFrames;
    }

    // The phase creeps later each frame and early reads pull it back. It must creep faster than the period can be wrong.
    private void SetPeriod(int period, bool trusted)
    {
        _period = period;
        _stride = period + (period / (trusted ? 512 : 32));
        _late = (2 * period) - (period / 8);
        _safe = period - (period / 16);
    }
}
