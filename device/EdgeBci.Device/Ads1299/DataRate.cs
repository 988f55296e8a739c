namespace EdgeBci.Device.Ads1299;

/// <summary>Samples a second. The chip goes faster, which motor imagery has no use for.</summary>
internal enum DataRate
{
    Sps250 = 250,
    Sps500 = 500,
    Sps1000 = 1000,
}
