using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>From scores to probabilities.</summary>
internal static class Softmax
{
    /// <summary>p[k] = exp(gain s[k]) / the sum of those over the classes, all Q16. Returns the first of the likeliest.</summary>
    public static int Of(long[] scores, long gain, int[] probabilities)
    {
        int best = 0;
        for (int k = 1; k < scores.Length; k++)
        {
            best = scores[k] > scores[best] ? k : best;
        }

        long total = 0;
        for (int k = 0; k < scores.Length; k++)
        {
            total += probabilities[k] = Fixed.ExpMinus(((scores[best] - scores[k]) * gain) >> 16);
        }

        for (int k = 0; k < scores.Length; k++)
        {
            probabilities[k] = (int)(((long)probabilities[k] << 16) / total);
        }

        return best;
    }

    /// <summary>A score as it counts toward a probability: at most 1.2 spreads, so that no one window decides.</summary>
    public static long Limited(int score, int spread) => Fixed.Clamp(score, 6L * spread / 5);
}
