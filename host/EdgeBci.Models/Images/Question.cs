using EdgeBci.Core;
using EdgeBci.Recordings.Basics;

namespace EdgeBci.Models.Images;

/// <summary>What an ask says: answer within so many seconds, with this confidence. It is valid once made.</summary>
internal sealed record Question
{
    public const double UsualSeconds = 4;
    public const double LeastSeconds = AskValue.LeastMilliseconds / 1000.0;
    public const double MostSeconds = AskValue.MostMilliseconds / 1000.0;
    public const double LeastConfidence = 0.5;
    public const double MostConfidence = 0.999;

    /// <param name="confidence">Null for the model's own.</param>
    /// <exception cref="InputException">Either is out of range.</exception>
    public Question(double within = UsualSeconds, double? confidence = null)
    {
        Within = within is >= LeastSeconds and <= MostSeconds
            ? within
            : throw new InputException($"An ask must last from {LeastSeconds} to {MostSeconds} seconds.");
        Confidence = confidence is null or (>= LeastConfidence and <= MostConfidence)
            ? confidence
            : throw new InputException(
                $"An ask's confidence must be from {Numbers.Show(LeastConfidence)} to {Numbers.Show(MostConfidence)}.");
    }

    public double Within { get; }

    public double? Confidence { get; }

    /// <summary>The value of <see cref="ControlKind.Ask"/>.</summary>
    public int Value => AskValue.Of((int)Math.Round(Within * 1000), Q16.Of(Confidence ?? 0));
}
