using System.Net.Sockets;

namespace EdgeBci.Transport;

/// <summary>What a host and <c>edgebci-device</c> agree on about the Unix socket.</summary>
internal static class DeviceSocket
{
    /// <summary>Where the systemd unit listens, and where <c>ssh://</c> looks unless it is told otherwise.</summary>
    public const string DefaultPath = "/run/edgebci/device.sock";

    /// <exception cref="IOException">The message names the cause and the fix.</exception>
    public static Socket Connect(string path)
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified) { SendTimeout = 2000 };
        try
        {
            socket.Connect(new UnixDomainSocketEndPoint(path));
            socket.SendTimeout = 0;
            return socket;
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            socket.Dispose();
            string reason = error switch
            {
                ArgumentException => "a socket's path has 1 to about 100 bytes. Use a shorter one.",
                SocketException { SocketErrorCode: SocketError.AccessDenied } =>
                    "permission denied. Add yourself to the socket's group ('edgebci' as installed), then log in again.",
                _ => "no device is listening there. Start edgebci-device with that --socket, or check its service.",
            };
            throw new IOException($"Cannot connect to {path}: {reason}", error);
        }
    }
}
