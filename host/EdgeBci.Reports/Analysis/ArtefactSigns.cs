using EdgeBci.Electrodes;
using EdgeBci.Training.Rhythms;

namespace EdgeBci.Reports.Analysis;

/// <summary>
/// Signs that a model has learned from eyes or muscle, which would pass for control until the user keeps still.
/// </summary>
internal static class ArtefactSigns
{
    // Fp and AF lie forward of this, and the ring through T7 and Oz lies below this.
    private const double Forehead = 0.75;
    private const double Rim = 0.35;
    private const double MostEnergy = 0.5;
    private const int MuscleHertz = 35;
    private const int EyesHertz = 4;

    /// <summary>
    /// "eyes" or "muscle" if most of a pattern lies where those arise, beyond that place's share of the electrodes.
    /// </summary>
    public static string? InPattern(IReadOnlyList<double> pattern, IReadOnlyList<string> channels)
    {
        bool Gathers(Func<ScalpPosition, bool> region)
        {
            double[] inside = [.. pattern.Where((_, channel) => Montage.Find(channels[channel]) is { } place && region(place))];
            double share = inside.Sum(value => value * value) / pattern.Sum(value => value * value);
            return share > Math.Max(MostEnergy, Math.Min(0.9, 1.5 * inside.Length / channels.Count));
        }

        return Gathers(place => place.Y > Forehead) ? "eyes"
            : Gathers(place => place.Z < Rim && Math.Abs(place.X) > 0.5) ? "muscle"
            : null;
    }

    /// <summary>
    /// A warning if the classes differ more outside the motor rhythms than in them, and by more than luck gives.
    /// </summary>
    public static string? InSpectra(TrialSpectra spectra, double[][] signedRSquared)
    {
        double Peak(Func<int, bool> range) => signedRSquared
            .SelectMany(row => row.Where((_, i) => range(i + TrialSpectra.LowestHertz))).Select(Math.Abs).DefaultIfEmpty().Max();

        // The r-squared at which Student's t is 5, since hundreds of cells are looked at.
        double least = Math.Max(25.0 / (23 + spectra.Trials.Count), Peak(hertz => hertz is >= 8 and <= 30));
        return Peak(hertz => hertz >= MuscleHertz) > least
            ? $"The classes differ most above {MuscleHertz} Hz, which looks like muscle. Keep jaw, neck and arms relaxed."
            : Peak(hertz => hertz <= EyesHertz) > least
                ? $"The classes differ most below {EyesHertz + 1} Hz, which looks like eyes or movement. "
                    + "Look straight ahead at every cue."
                : null;
    }
}
