using System;

namespace EdgeBci.Core;

/// <summary>Takes frames to the working rate and through each band's filters, bridging lost frames and restarting after a break.</summary>
internal sealed class FrontEnd
{
    /// <summary>Frames lost in this hop.</summary>
    public int Lost;

    /// <summary>Whether the filters restarted in this hop.</summary>
    public bool Restarted;

    public bool WrongRate;

    private readonly BandPath[] _bands;
    private readonly Halver[] _halvers;
    private readonly int[] _last;
    private readonly int _lastPhase;
    private readonly int _bridgeable;
    private int _phase;
    private int _lostInARow;

    public FrontEnd(Model model, BandPath[] bands)
    {
        _bands = bands;
        _halvers = new Halver[model.Halvings];
        for (int i = 0; i < _halvers.Length; i++)
        {
            _halvers[i] = new Halver(model.ChannelCount);
        }

        _last = new int[model.ChannelCount];
        _lastPhase = (1 << model.Halvings) - 1;
        _bridgeable = model.HopFrames >> 4;
        _lostInARow = _bridgeable + 1;
    }

    /// <summary>Whether this hop lost more frames than holding the last value can hide: a sixteenth.</summary>
    public bool HasGap => Lost > _bridgeable;

    /// <summary>
    /// True on the last frame of each working sample. The filters run on its first, so that
    /// at 250 Hz filtering and the rest of the work take turns.
    /// </summary>
    public bool Push(Frame frame)
    {
        int[] input = _last;
        if (frame.Marks == FrameMarks.None && _lostInARow == 0)
        {
            Array.Copy(frame.Counts, input, input.Length);
        }
        else
        {
            TakeMarked(frame);
        }

        int phase = _phase;
        _phase = (phase + 1) & _lastPhase;
        Halver[] halvers = _halvers;
        for (int i = 0; i < halvers.Length; i++)
        {
            if (((phase >> i) & 1) != 0)
            {
                halvers[i].Hold(input);
                return phase == _lastPhase;
            }

            input = halvers[i].Emit(input);
        }

        foreach (BandPath band in _bands)
        {
            band.Filter(input);
        }

        return phase == _lastPhase;
    }

    public void EndHop()
    {
        Lost = 0;
        Restarted = WrongRate = false;
    }

    public void Transfer(StateCodec codec)
    {
        Lost = codec.Int(Lost);
        Restarted = codec.Bool(Restarted);
        WrongRate = codec.Bool(WrongRate);
        _phase = codec.Int(_phase);
        _lostInARow = codec.Int(_lostInARow);
        codec.Ints(_last);
        foreach (Halver halver in _halvers)
        {
            halver.Transfer(codec);
        }
    }

    private void TakeMarked(Frame frame)
    {
        WrongRate |= (frame.Marks & FrameMarks.WrongRate) != 0;
        if ((frame.Marks & FrameMarks.Restart) != 0)
        {
            _lostInARow = _bridgeable + 1;
        }

        if ((frame.Marks & FrameMarks.Gap) != 0)
        {
            Lost++;
            _lostInARow += _lostInARow > _bridgeable ? 0 : 1;
            return;
        }

        Array.Copy(frame.Counts, _last, _last.Length);
        if (_lostInARow > _bridgeable)
        {
            Restart();
        }

        _lostInARow = 0;
    }

    private void Restart()
    {
        Restarted = true;
        foreach (Halver halver in _halvers)
        {
            halver.Prime(_last);
        }

        foreach (BandPath band in _bands)
        {
            band.Prime(_last);
        }
    }
}
