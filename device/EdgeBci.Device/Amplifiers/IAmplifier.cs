namespace EdgeBci.Device.Amplifiers;

/// <summary>A source whose ADS1299 we control, on SPI or in a Cyton, and which can therefore test itself.</summary>
internal interface IAmplifier : IFrameSource
{
    /// <summary>As <see cref="IFrameSource.Start"/>, with a choice of what the channels measure.</summary>
    bool Start(int gain, AmplifierInput input, long used);

    /// <summary>
    /// The contact impedance that gives a 31.25 Hz tone of this peak amplitude under <c>AmplifierInput.Impedance</c>.
    /// </summary>
    int Ohms(int toneCounts);
}
