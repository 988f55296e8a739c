namespace EdgeBci.Device.Ports;

/// <summary>One chip on an SPI bus.</summary>
internal interface ISpi
{
    /// <summary>Exchanges two whole arrays of one length, with chip select low throughout.</summary>
    void Transfer(byte[] write, byte[] read);
}
