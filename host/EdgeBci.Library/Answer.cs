using EdgeBci.Client;
using EdgeBci.Models.Files;

namespace EdgeBci;

/// <summary>How an ask ended. See <see cref="ModelRunner.Ask"/> and <see cref="DeviceConnection.AskAsync"/>.</summary>
public readonly struct Answer
{
    internal Answer(Core.Decision decision, ModelFile model)
    {
        Guess = model.ClassNames[decision.Guess];
        Class = decision.Answer == Core.Decision.NoCommand ? null : Guess;
        Confidence = (double)decision.Confidence / Core.Decision.One;
        Seconds = decision.AskFrames / model.Rate;
    }

    internal Answer(AskResult result) =>
        (Class, Guess, Confidence, Seconds) = (result.Answer, result.Guess, result.Confidence, result.Seconds);

    /// <summary>The class, or null if the signal was bad or unclear until the time was up.</summary>
    public string? Class { get; }

    /// <summary>The likeliest class, even if it is not likely enough to be the answer.</summary>
    public string Guess { get; }

    /// <summary>The model's estimate of the probability that the guess is right.</summary>
    public double Confidence { get; }

    /// <summary>How long it took.</summary>
    public double Seconds { get; }
}
