namespace EdgeBci.Device.Hosting.Cyton;

/// <summary>The serial port of a Cyton's dongle. Each method throws <see cref="IOException"/> if the port fails.</summary>
internal interface ICytonPort : IDisposable
{
    /// <summary>Opens the port, or opens it again after a failure.</summary>
    void Open();

    /// <summary>Takes the bytes that have come, without waiting.</summary>
    int Read(byte[] buffer, int offset, int count);

    void Write(string command);
}
