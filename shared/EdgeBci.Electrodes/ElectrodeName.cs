using System.Text.RegularExpressions;

namespace EdgeBci.Electrodes;

/// <summary>The many spellings of an electrode's name: "C3..", "EEG c3", "C3-Ref" and "C3" are one.</summary>
internal static partial class ElectrodeName
{
    /// <summary>The key by which names are compared: upper case, without spaces, and T3 to T6 under their 10-10 names.</summary>
    public static string Normalise(string label) => Display(label).Replace(" ", "").ToUpperInvariant() switch
    {
        "T3" => "T7",
        "T4" => "T8",
        "T5" => "P7",
        "T6" => "P8",
        string key => key,
    };

    /// <summary>The name as people write it: "Fp1", "FCz". A label that is no electrode's only loses its padding.</summary>
    public static string Display(string label)
    {
        string bare = label.Replace('\u00A0', ' ').Trim().TrimEnd('.', ' ');
        Match match = Labelled().Match(bare);
        if (!match.Success)
        {
            return bare;
        }

        string row = match.Groups["row"].Value.ToUpperInvariant().Replace("FP", "Fp", StringComparison.Ordinal);
        return row + match.Groups["column"].Value.ToLowerInvariant();
    }

    /// <summary>Whether the label has the form of a position in the 10-20, 10-10 or 10-5 system.</summary>
    public static bool IsPosition(string label) => Labelled().IsMatch(Display(label));

    [GeneratedRegex(
        @"^(EEG[ .:_-]*|RAW_)?(?<row>N|FP|AFP|AFF|AF|FFC|FFT|FCC|FTT|FC|FT|F|CCP|CPP|CP|C|TTP|TPP|TP|T|PPO|POO|PO|P|OI|O|I|A|M)"
        + @"(?<column>Z|[0-9]{1,2}H?)\.*( ?[:_-] ?(REF|LE|AR|AVG|AV|CAR|[AM][12]|A1A2))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Labelled();
}
