using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>
/// How far a model's scores can be believed, as held-out trials showed. Gains are in log-odds for a score of 1, Q16.
/// </summary>
internal sealed class ConfidenceConstants
{
    /// <summary>For the sum of an ask's scores. At zero, every ask ends unsure.</summary>
    public int AskGain;

    /// <summary>The windows that the sums of the held-out trials had.</summary>
    public int AskWindows = 1;

    /// <summary>For the smoothed score behind the probabilities.</summary>
    public int ProbabilityGain;

    /// <summary>The confidence of an ask that names none, Q16.</summary>
    public int Usual = 9 * Fixed.OneQ16 / 10;

    public bool Read(ByteReader reader)
    {
        bool valid = true;
        AskGain = Format2Layout.Read(reader, 0, 64 * Fixed.OneQ16, ref valid);
        AskWindows = Format2Layout.Read(reader, 1, 1 << 12, ref valid);
        ProbabilityGain = Format2Layout.Read(reader, 0, 64 * Fixed.OneQ16, ref valid);
        Usual = Format2Layout.Read(reader, 1, Fixed.OneQ16 - 1, ref valid);
        return valid;
    }
}
