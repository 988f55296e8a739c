using System;

namespace EdgeBci.Core.Protocol;

/// <summary>The yes-or-no parts of a <see cref="StatusMessage"/>.</summary>
[Flags]
internal enum Conditions
{
    None = 0,
    HasModel = 1,
    HasPreviousModel = 2,
    Armed = 4,
    Frozen = 8,

    /// <summary>A slot of the store holds something that is not a record.</summary>
    StoreDamaged = 16,

    /// <summary>A decision follows the status.</summary>
    HasDecision = 32,
    FirstOutputOn = 64,
    SecondOutputOn = 128,
    ThirdOutputOn = 256,
    FourthOutputOn = 512,
}
