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

    /// <summary>A slot of the store has lost its record.</summary>
    StoreDamaged = 16,

    /// <summary>A decision follows the status.</summary>
    HasDecision = 32,
    FirstOutputOn = 64,
    SecondOutputOn = 128,
    ThirdOutputOn = 256,
    FourthOutputOn = 512,

    /// <summary>The damaged slot is one of the settings', so those in force may be older than the last that were set.</summary>
    SettingsDamaged = 1024,

    /// <summary>The settings say to arm at boot, but the store was damaged, and nobody has armed or disarmed it since.</summary>
    DisarmedByDamage = 2048,
}
