namespace EdgeBci;

/// <summary>Whether a calibration shows control.</summary>
public enum Verdict
{
    /// <summary>Its accuracy is within the reach of luck.</summary>
    None = 0,

    /// <summary>It is better than luck, but expect many errors.</summary>
    Weak = 1,

    /// <summary>It is fit to use.</summary>
    Good = 2,
}
