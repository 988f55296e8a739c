using System;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// Answers an ask by a sequential test: it sums each class's limited scores, and stops once the softmax of those sums is as sure
/// as was asked, or at the last decision that is still in time.
/// </summary>
internal sealed class OpenAsk(Format2Model model)
{
    /// <summary>
    /// A window counts if it ends this long after the ask: a quarter of a second to react, and the window itself.
    /// </summary>
    public const int FirstWindowMilliseconds = 750;

    // Far more than the longest ask can gather, Q16.
    private const long MostSum = 1L << 36;

    private readonly long[] _sums = new long[model.ClassNames.Length];
    private readonly int[] _probabilities = new int[model.ClassNames.Length];
    private long _start;
    private int _frames; // that the ask may take. Zero when none is open
    private int _confidence, _windows;

    /// <param name="value">An <see cref="AskValue"/>.</param>
    public void Begin(int value, long sample)
    {
        Array.Clear(_sums, 0, _sums.Length);
        _start = sample;
        _windows = 0;
        _frames = AskValue.Milliseconds(value) == 0 ? 0 : (int)Fixed.Max(1, model.FramesIn(AskValue.Milliseconds(value)));
        _confidence = AskValue.Confidence(value) == 0 ? model.Confidence : AskValue.Confidence(value);
    }

    public void Step(Decision decision, bool trusted)
    {
        if (_frames == 0)
        {
            decision.Ask = AskState.None;
            decision.Guess = decision.Confidence = decision.AskFrames = 0;
            return;
        }

        int elapsed = decision.AskFrames = (int)(decision.Sample - _start);
        bool counts = trusted && elapsed >= model.FramesIn(FirstWindowMilliseconds);
        _windows += counts ? 1 : 0;
        for (int k = 0; k < _sums.Length && counts; k++)
        {
            _sums[k] += Softmax.Limited(decision.Scores[k], model.Readouts[k].Spread);
        }

        // Part of the error lasts for a whole ask, so windows beyond those of a calibration's trial count for less.
        ConfidenceConstants certainty = model.Certainty;
        long gain =
            2L * certainty.AskGain * certainty.AskWindows / (certainty.AskWindows + Fixed.Max(_windows, certainty.AskWindows));
        decision.Guess = Softmax.Of(_sums, gain, _probabilities);
        decision.Confidence = _probabilities[decision.Guess];
        decision.Ask = counts && gain > 0 && decision.Confidence >= _confidence ? AskState.Answered
            : elapsed + model.HopFrames > _frames ? AskState.Unsure
            : AskState.Open;
        _frames = decision.Ask == AskState.Open ? _frames : 0;
    }

    public void Transfer(StateCodec codec)
    {
        for (int k = 0; k < _sums.Length; k++)
        {
            _sums[k] = codec.Between(_sums[k], -MostSum, MostSum);
        }

        _start = codec.Long(_start);
        _frames = codec.Int(_frames);
        _confidence = codec.Int(_confidence);
        _windows = codec.Within(_windows, 1 << 16);
    }
}
