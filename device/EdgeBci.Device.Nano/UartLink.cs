using System.IO.Ports;
using EdgeBci.Device.Ports;
using nanoFramework.Hardware.Esp32;

namespace EdgeBci.Device.Nano;

/// <summary>
/// The link to the host, on the second UART. A read waits for its whole count and a write for room, so neither may overreach.
/// </summary>
internal sealed class UartLink : ILink
{
    // The hardware queue holds 128 bytes. Nothing tells how full it is, so its draining is timed, a little slow.
    private const int QueueBytes = 120;
    private const int ByteMicroseconds = (10_200_000 / Wiring.Baud) + 1;
    private const int ReceiveBufferBytes = 1024;

    private readonly IClock _clock;
    private readonly SerialPort _port;
    private long _emptyAt;

    public UartLink(IClock clock)
    {
        Configuration.SetPinFunction(Wiring.UartIn, DeviceFunction.COM2_RX);
        Configuration.SetPinFunction(Wiring.UartOut, DeviceFunction.COM2_TX);
        _clock = clock;
        _port = new SerialPort("COM2", Wiring.Baud) { ReadBufferSize = ReceiveBufferBytes };
        _port.Open();
    }

    public int Read(byte[] buffer, int offset, int count)
    {
        int waiting = _port.BytesToRead;
        return waiting == 0 ? 0 : _port.Read(buffer, offset, waiting < count ? waiting : count);
    }

    public int Write(byte[] buffer, int offset, int count)
    {
        long now = _clock.Microseconds;
        int backlog = _emptyAt > now ? (int)(_emptyAt - now) : 0;
        int room = QueueBytes - (backlog / ByteMicroseconds);
        count = count < room ? count : room;
        if (count <= 0)
        {
            return 0;
        }

        _port.Write(buffer, offset, count);
        _emptyAt = now + backlog + (count * ByteMicroseconds);
        return count;
    }
}
