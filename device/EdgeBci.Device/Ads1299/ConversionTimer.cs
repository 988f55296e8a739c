using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Ads1299;

/// <summary>
/// Finds missed frames and a wrong rate from the times of the reads, since the chip numbers nothing. A read is never earlier than
/// its DRDY edge, so the earliest reads give the edges' phase, and their spacing gives the period of a clock that may be 2.5%
/// off.
/// </summary>
internal sealed class ConversionTimer(IClock clock, int rate)
{
    /// <summary>From <see cref="Take"/>: so long has passed that the next edge may come at any moment. Wait for it.</summary>
    public const int PhaseLost = -2;

    /// <summary>When the frame being read became ready, in microseconds.</summary>
    public long Edge;

    /// <summary>A read that ends this long after its edge may have been overwritten half way by the next conversion.</summary>
    public int Safe;

    public bool WrongRate;

    private const int LockInFrames = 16;
    private const int WindowFrames = 256;
    private const int MostGaps = WindowFrames / 8;
    private const int LongestGapSeconds = 10;
    private const int PeriodsInPhase = 32;

    private readonly int _nominal = 1_000_000 / rate;
    private int _period;
    private int _stride;
    private int _late;
    private long _windowEdge;
    private int _windowFrames;
    private int _windowGaps;
    private int _framesLeft;
    private bool _locked;
    private bool _measured;
    private bool _awaitingEdge;

    /// <summary>No edge comes for this long after the last. It is 0 until the rate has been measured and found right.</summary>
    public int Quiet => _measured && !WrongRate ? _period - (_period / 8) : 0;

    /// <summary>The next frame is the first of a run.</summary>
    public void Restart()
    {
        SetPeriod(_nominal, false);
        _late = int.MinValue;
        _framesLeft = LockInFrames;
        _windowGaps = 0;
        _locked = false;
        _measured = false;
        WrongRate = false;
    }

    /// <summary>
    /// Call when DRDY is low, then read at once. Gives the frames lost since the last call, or -1 at the start of a run.
    /// </summary>
    public int Take()
    {
        long now = clock.Microseconds;
        if (now - Edge >= _late)
        {
            return CatchUp(now);
        }

        if ((Edge += _stride) > now)
        {
            Edge = now;
        }

        if (--_framesLeft <= 0)
        {
            EndWindow();
        }

        return 0;
    }

    private int CatchUp(long now)
    {
        _awaitingEdge = !_awaitingEdge && _late >= 0 && now - Edge > PeriodsInPhase * _period;
        if (_awaitingEdge)
        {
            return PhaseLost;
        }

        if (_late < 0 || now - Edge > LongestGapSeconds * 1_000_000)
        {
            Restart();
            SetPeriod(_nominal, false);
            Edge = now;
            return -1;
        }

        // Just before an edge the read would be torn, and it is unclear which frame it would get: let the edge pass.
        int periods = ((int)(now - Edge) + (_period / 8)) / _period;
        Edge += periods * _period;
        if (Edge > now)
        {
            clock.Delay((int)(Edge - now));
        }

        _windowFrames += periods;
        _windowGaps++;
        if (_windowGaps > MostGaps)
        {
            // A clock far too slow shows as a gap every few frames, since the phase cannot follow it.
            WrongRate = true;
        }

        return periods - 1;
    }

    private void EndWindow()
    {
        if (!_locked)
        {
            _locked = true;
        }
        else
        {
            int measured = (int)((Edge - _windowEdge) / _windowFrames);
            int tolerance = _nominal / 25;
            WrongRate = measured < _nominal - tolerance || measured > _nominal + tolerance || _windowGaps > MostGaps;
            SetPeriod(WrongRate ? _nominal : measured, !WrongRate && _windowGaps < 4);
            _measured = true;
        }

        _windowEdge = Edge;
        _windowFrames = WindowFrames;
        _windowGaps = 0;
        _framesLeft = WindowFrames;
    }

    // The phase creeps later each frame and early reads pull it back. It must creep faster than the period can be wrong.
    private void SetPeriod(int period, bool trusted)
    {
        _period = period;
        _stride = period + (period / (trusted ? 512 : 32));
        _late = (2 * period) - (period / 8);
        Safe = period - (period / 16);
    }
}
