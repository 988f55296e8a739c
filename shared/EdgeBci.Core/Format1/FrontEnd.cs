using System;
using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Format1;

/// <summary>Gathers frames into ticks for the bands' filters, bridging lost frames and restarting after a break.</summary>
internal sealed class FrontEnd
{
    /// <summary>Whether the filters restarted in this hop.</summary>
    public bool Restarted;

    public bool WrongRate;

    private readonly BandPath[] _bands;
    private readonly Notch? _notch;
    private readonly Halver[] _halvers; // all but the last halving, which the filters do
    private readonly int[][] _inputs; // a tick's inputs by phase, then the one that came before them all
    private readonly int[][] _taps;
    private readonly int[] _last;
    private readonly int _lastPhase;
    private readonly int _bridgeable;
    private readonly int _stages; // halvers and notch. With none, a sound frame is copied only once
    private int[] _newest; // where the last frame's values are: in _last, or in one of the inputs
    private int _phase;
    private int _lost;
    private int _lostInARow;

    public FrontEnd(Format1Model model, BandPath[] bands)
    {
        _bands = bands;
        _notch = model.NotchHz == 0 ? null : new Notch(model.ChannelCount, model.NotchA1, model.NotchA2);
        _halvers = new Halver[model.Halvings < 2 ? 0 : model.Halvings - 1];
        for (int i = 0; i < _halvers.Length; i++)
        {
            _halvers[i] = new Halver(model.ChannelCount);
        }

        int[][] x = _inputs = new int[5][];
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = new int[model.ChannelCount];
        }

        // Phase 0 is the newest input. With no halving, three equal taps pass a sample as it is.
        _taps = model.Halvings == 0 ? [x[1], x[1], x[1], x[0], x[0], x[0]] : [x[4], x[1], x[2], x[2], x[3], x[0]];
        _newest = _last = new int[model.ChannelCount];
        _stages = _halvers.Length + (_notch == null ? 0 : 1);
        _lastPhase = (2 << model.Halvings) - 1;
        _bridgeable = model.HopFrames >> 4;
        _lostInARow = _bridgeable + 1;
    }

    /// <summary>Whether this hop lost more frames than holding the last value can hide: a sixteenth.</summary>
    public bool HasGap => _lost > _bridgeable;

    /// <summary>Filters on a tick's first frame. Returns how many frames of the tick are still to come.</summary>
    public int Push(Frame frame)
    {
        int phase = _phase, left = _lastPhase - phase;
        _phase = left == 0 ? 0 : phase + 1;
        int[] input = frame.Counts;
        if (((int)frame.Marks | _lostInARow | _stages) == 0)
        {
            _newest = _inputs[phase];
        }
        else
        {
            Take(frame);
            input = _last;
            for (int i = 0; i < _halvers.Length; i++, phase >>= 1)
            {
                if ((phase & 1) != 0)
                {
                    _halvers[i].Hold(input);
                    return left;
                }

                input = _halvers[i].Emit(input);
            }
        }

        Array.Copy(input, _inputs[phase], input.Length);
        if (phase == 0)
        {
            foreach (BandPath band in _bands)
            {
                band.Filter(_taps);
            }

            Array.Copy(input, _inputs[4], input.Length);
        }

        return left;
    }

    public void EndHop()
    {
        _lost = 0;
        Restarted = WrongRate = false;
    }

    public void Transfer(StateCodec codec)
    {
        Restarted = codec.Bool(Restarted);
        WrongRate = codec.Bool(WrongRate);
        _phase = codec.Int(_phase);
        _lost = codec.Int(_lost);
        _lostInARow = codec.Int(_lostInARow);
        GatherLast();
        codec.Ints(_last);
        _notch?.Transfer(codec);
        foreach (int[] input in _inputs)
        {
            codec.Ints(input);
        }

        foreach (Halver halver in _halvers)
        {
            halver.Transfer(codec);
        }
    }

    private void GatherLast()
    {
        if (_newest != _last)
        {
            Array.Copy(_newest, _last, _last.Length);
            _newest = _last;
        }
    }

    private void Take(Frame frame)
    {
        GatherLast();
        WrongRate |= (frame.Marks & FrameMarks.WrongRate) != 0;
        if ((frame.Marks & FrameMarks.Restart) != 0)
        {
            _lostInARow = _bridgeable + 1;
        }

        if ((frame.Marks & FrameMarks.Gap) != 0)
        {
            _lost++;
            _lostInARow += _lostInARow > _bridgeable ? 0 : 1;
            return;
        }

        Array.Copy(frame.Counts, _last, _last.Length);
        if (_lostInARow > _bridgeable)
        {
            Restart();
        }

        _notch?.Apply(_last);
        _lostInARow = 0;
    }

    private void Restart()
    {
        Restarted = true;
        _notch?.Prime(_last);
        foreach (int[] input in _inputs)
        {
            Array.Copy(_last, input, input.Length);
        }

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
