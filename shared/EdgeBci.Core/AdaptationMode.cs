using System;

namespace EdgeBci.Core;

/// <summary>What the runtime learns from unlabelled signal.</summary>
[Flags]
internal enum AdaptationMode
{
    Off = 0,
    Bias = 1,
    Covariance = 2,
    On = Bias | Covariance,
}
