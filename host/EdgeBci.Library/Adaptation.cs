namespace EdgeBci;

/// <summary>What a running model learns from unlabelled signal.</summary>
public enum Adaptation
{
    /// <summary>Both the covariance and the bias.</summary>
    On = 0,

    /// <summary>Nothing: the model stays as it was trained.</summary>
    Off = 1,

    /// <summary>Only the classifier's bias.</summary>
    Bias = 2,

    /// <summary>Only the covariance, and with it the spatial filters.</summary>
    Covariance = 3,
}
