// The part of nanoFramework.System.IO.Ports that the firmware calls. Only the signatures matter.
namespace System.IO.Ports;

internal sealed class SerialPort
{
    public SerialPort(string portName, int baudRate = 9600) => throw new NotImplementedException();

    public int BytesToRead { get; }

    public int ReadBufferSize { get; set; }

    public void Open() => throw new NotImplementedException();

    public int Read(byte[] buffer, int offset, int count) => throw new NotImplementedException();

    public void Write(byte[] buffer, int offset, int count) => throw new NotImplementedException();
}
