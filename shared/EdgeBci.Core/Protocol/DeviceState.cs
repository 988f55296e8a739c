namespace EdgeBci.Core.Protocol;

/// <summary>What a device is doing. Its outputs are off unless it is <see cref="Running"/>.</summary>
internal enum DeviceState
{
    Running = 0,
    NoModel = 1,

    /// <summary>The stored model is damaged or does not fit the board and its settings.</summary>
    ModelUnusable = 2,

    /// <summary>The amplifier did not start.</summary>
    NoAmplifier = 3,

    /// <summary>The amplifier has given no frame for half a second.</summary>
    NoData = 4,

    /// <summary>A host is running a self-test, an impedance measurement or a hardware-in-the-loop run.</summary>
    Testing = 5,
}
