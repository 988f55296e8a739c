using EdgeBci.Core.Bytes;

namespace EdgeBci.Core.Format2;

/// <summary>
/// A probability for each class that is fit to drive a cursor: a leaky mean of the limited scores, a softmax, and a leaky mean
/// again, so that none moves by more than a quarter in a hop. With no trusted scores they sink back to equal shares.
/// </summary>
internal sealed class SmoothProbability
{
    public const int ScoreHops = 3;

    private const int ProbabilityHops = 4;

    private readonly Format2Model _model;
    private readonly long[] _scores;
    private readonly int[] _aim, _probabilities;

    public SmoothProbability(Format2Model model)
    {
        _model = model;
        _scores = new long[model.ClassNames.Length];
        _aim = new int[_scores.Length];
        _probabilities = new int[_scores.Length];
        Softmax.Of(_scores, 0, _probabilities);
    }

    public void Step(Decision decision, bool trusted)
    {
        for (int k = 0; k < _scores.Length; k++)
        {
            _scores[k] += ((trusted ? Softmax.Limited(decision.Scores[k], _model.Readouts[k].Spread) : 0) - _scores[k])
                / ScoreHops;
        }

        Softmax.Of(_scores, _model.Certainty.ProbabilityGain, _aim);
        for (int k = 0; k < _scores.Length; k++)
        {
            decision.Probabilities[k] = _probabilities[k] += (_aim[k] - _probabilities[k]) / ProbabilityHops;
        }
    }

    public void Transfer(StateCodec codec)
    {
        codec.Narrow(_scores);
        codec.Ints(_probabilities);
    }
}
