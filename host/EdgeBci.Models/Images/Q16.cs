using EdgeBci.Core;
using EdgeBci.Core.Format1;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Models.Images;

/// <summary>To and from the format of scores and weights.</summary>
internal static class Q16
{
    public static double Value(long fixedPoint) => fixedPoint / (double)Decision.One;

    public static double Value(int fixedPoint) => fixedPoint / (double)Decision.One;

    /// <summary>Refuses what does not fit, and what is not a number, so that no such model is ever written.</summary>
    public static int Of(double value) => Math.Abs(value * Decision.One) <= Format1Layout.MaxWeight
        ? (int)Math.Round(value * Decision.One)
        : throw new InputException(
            "The fit gave a weight that the runtime cannot hold.",
            $"The trials may be copies of each other, or free of noise; check the recording with {Operation.Inspect}.");
}
