using System;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// Gathers a hop of frames behind the end of the last one, and brings it to the working rate with the mains removed.
/// One FIR filter does both: it has a zero on 50 Hz, on 60 Hz and on each of their harmonics, so none folds into a band.
/// </summary>
internal sealed class HopBuffer
{
    /// <summary>The hop's working samples, in counts, once <see cref="Decimate"/> has run.</summary>
    public readonly int[] Samples;

    /// <summary>What the source flagged in this hop. Bit c is channel c.</summary>
    public long Railed, LeadOff;

    public bool WrongRate;

    /// <summary>How many of this hop's frames came before the filters started afresh, or -1 if they did not.</summary>
    public int RestartedAt = -1;

    private readonly BlockKernels _kernels;
    private readonly int[] _mainsTaps, _predictor;
    private readonly int[] _humTaps; // x[n] - x[n - half a period of the mains], Q24
    private readonly int[] _frames;
    private readonly int _channels, _width, _hop, _step, _history, _hopFrames, _mostInARow;
    private int _filled;
    private int _lost;
    private int _lostInARow;

    public HopBuffer(Format2Model model)
    {
        _kernels = model.Kernels;
        _mainsTaps = model.MainsTaps;
        _predictor = model.Predictor;
        _humTaps = new int[(int)Fixed.Max(1, (model.RateMilliHz + 55_000) / 110_000) + 1];
        _humTaps[0] = 1 << BlockKernels.CoefficientBits;
        _humTaps[_humTaps.Length - 1] = -_humTaps[0];
        _channels = model.ChannelCount;
        _width = model.Width;
        _hop = model.Hop;
        _step = 1 << model.Halvings;
        _hopFrames = model.HopFrames;
        _history = (int)Fixed.Max(_predictor.Length, Fixed.Max(_mainsTaps.Length, _humTaps.Length) - 1);
        _frames = new int[(_history + _hopFrames) * _width];
        Samples = new int[_hop * _width];
        _mostInARow = (int)Fixed.Max(2, _hopFrames >> 4);
        _lostInARow = _mostInARow + 1;
    }

    /// <summary>Whether more was lost than prediction can hide: an eighth of the hop, or too many frames in a row.</summary>
    public bool HasGap => _lost > _hopFrames >> 3 || _lostInARow > _mostInARow;

    /// <summary>The frames that the hop still lacks.</summary>
    public int Room => _hopFrames - _filled;

    /// <summary>Adds a run that fits, in one copy. False, with nothing added, if its frames must be added one by one.</summary>
    public bool TryAdd(FrameRun run)
    {
        if (((int)run.Flags.Marks | _lostInARow) != 0)
        {
            return false;
        }

        Railed |= run.Flags.Railed;
        LeadOff |= run.Flags.LeadOff;
        Array.Copy(run.Counts, 0, _frames, (_history + _filled) * _width, run.Length * _width);
        _filled += run.Length;
        return true;
    }

    /// <summary>True when the frame completes a hop.</summary>
    public bool Add(Frame frame)
    {
        int at = (_history + _filled) * _width;
        Railed |= frame.Railed;
        LeadOff |= frame.LeadOff;
        if (((int)frame.Marks | _lostInARow) == 0)
        {
            Array.Copy(frame.Counts, 0, _frames, at, _channels);
        }
        else
        {
            AddMarked(frame, at);
        }

        return ++_filled == _hopFrames;
    }

    /// <summary>Fills <see cref="Samples"/>. The taps sum to one, so an electrode's offset passes exactly.</summary>
    public int Decimate() => _kernels.Fir(_frames, _history + _step - 1, _step, _mainsTaps, Samples, _hop, _width, int.MaxValue);

    /// <summary>Gives, for each working sample, the change over half a period of the mains: twice the hum, in counts.</summary>
    public void MeasureHum(int[] changes) =>
        _kernels.Fir(_frames, _history + _step - 1, _step, _humTaps, changes, _hop, _width, BlockKernels.SampleLimit);

    public void StartNextHop()
    {
        // Row by row, since the two ranges may overlap, and not every Array.Copy allows for that.
        int rows = _history <= _hopFrames ? _history : 1;
        for (int row = 0; row < _history; row += rows)
        {
            Array.Copy(_frames, (_hopFrames + row) * _width, _frames, row * _width, rows * _width);
        }

        Railed = LeadOff = _filled = _lost = 0;
        WrongRate = false;
        RestartedAt = -1;
    }

    public void Transfer(StateCodec codec)
    {
        codec.Ints(_frames);
        Railed = codec.Long(Railed);
        LeadOff = codec.Long(LeadOff);
        WrongRate = codec.Bool(WrongRate);
        RestartedAt = codec.Int(RestartedAt);
        _filled = codec.Within(_filled, _hopFrames);
        _lost = codec.Int(_lost);
        _lostInARow = codec.Int(_lostInARow);
    }

    private void AddMarked(Frame frame, int at)
    {
        WrongRate |= (frame.Marks & FrameMarks.WrongRate) != 0;
        _lostInARow = (frame.Marks & FrameMarks.Restart) != 0 ? _mostInARow + 1 : _lostInARow;
        bool broken = _lostInARow > _mostInARow;
        if ((frame.Marks & FrameMarks.Gap) == 0)
        {
            // After a break, the filters start as if the input had always had this frame's values.
            RestartedAt = broken ? _filled : RestartedAt;
            for (int row = broken ? 0 : at; row <= at; row += _width)
            {
                Array.Copy(frame.Counts, 0, _frames, row, _channels);
            }

            _lostInARow = 0;
            return;
        }

        _lost++;
        if (broken)
        {
            Array.Copy(_frames, at - _width, _frames, at, _channels);
            return;
        }

        _lostInARow++;
        Predict(at);
    }

    // Holding the last value would cut a notch out of any hum, and that would ring in every band. Prediction carries it on.
    private void Predict(int at)
    {
        for (int c = at; c < at + _channels; c++)
        {
            long sum = 1 << (Format2Layout.PredictorBits - 1);
            for (int t = 0; t < _predictor.Length; t++)
            {
                sum += (long)_predictor[t] * _frames[c - ((t + 1) * _width)];
            }

            _frames[c] = (int)Fixed.Clamp(sum >> Format2Layout.PredictorBits, int.MaxValue);
        }
    }
}
