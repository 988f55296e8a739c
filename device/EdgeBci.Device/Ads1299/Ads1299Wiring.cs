using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Ads1299;

/// <summary>
/// The lines to one or two chips. SPI is mode 1 at 3.9 MHz at most, so that command bytes need no pauses between them.
/// </summary>
internal sealed class Ads1299Wiring(ISpi spi, IInputPin dataReady)
{
    public ISpi Spi { get; } = spi;

    /// <summary>The first chip's DRDY, which paces both.</summary>
    public IInputPin DataReady { get; } = dataReady;

    public ISpi? SecondSpi { get; set; }

    /// <summary>Each look at DRDY costs more than one at the clock, as it does where it allocates.</summary>
    public bool PollsAreCostly { get; set; }

    /// <summary>The clock's latest reading, where that is cheaper than a new one. The loop renews it at each poll.</summary>
    public IClock? LatestTime { get; set; }

    public bool IsSimulated { get; set; }
}
