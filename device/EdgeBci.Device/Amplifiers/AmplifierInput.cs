namespace EdgeBci.Device.Amplifiers;

/// <summary>What an amplifier's channels measure.</summary>
internal enum AmplifierInput
{
    Electrodes = 0,

    /// <summary>The inputs are shorted inside the chip, which leaves its own noise.</summary>
    Shorted = 1,

    /// <summary>The chip's square wave: see <see cref="TestSignal"/>.</summary>
    TestSignal = 2,

    /// <summary>The electrodes, with 6 nA at 31.25 Hz driven through each.</summary>
    Impedance = 3,
}
