using System.Net.Sockets;
using EdgeBci.Device.Hosting;
using EdgeBci.Recordings.Basics;
using EdgeBci.Transport;

namespace EdgeBci.Device.Linux.Links;

/// <summary>Takes hosts on a Unix socket that only this user and group can open.</summary>
internal sealed class SocketServer : IDisposable
{
    private readonly Socket _listener = new(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);

    /// <exception cref="IOException">The message names the cause and the fix.</exception>
    public SocketServer(string path, DeviceRunner runner)
    {
        try
        {
            var endPoint = new UnixDomainSocketEndPoint(path);
            RemoveStale(path);
            _listener.Bind(endPoint);

            // Nobody can connect until it listens, so there is no moment at which it is open to others.
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(
                    path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.GroupWrite);
            }

            _listener.Listen();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"Cannot listen on '{path}'. Give a path of under 100 bytes, in a folder that this user can write to.", error);
        }

        new Thread(() => Accept(runner)) { Name = "socket", IsBackground = true }.Start();
    }

    /// <summary>Also removes the socket's file.</summary>
    public void Dispose() => _listener.Dispose();

    // A device that was killed leaves its socket behind. Nothing else at that path may be removed.
    private static void RemoveStale(string path)
    {
        if (!File.Exists(path))
        {
            return;
        }

        bool isSocket = new FileInfo(path).LinkTarget == null && FileKinds.Of(path) == FileKind.Socket;
        if (!isSocket || IsListening(path))
        {
            string reason = isSocket ? "another device is listening there. Stop it" : "a file is in the way. Move it";
            throw new IOException($"Cannot listen on '{path}': {reason}, or name another path.");
        }

        File.Delete(path);
    }

    private static bool IsListening(string path)
    {
        try
        {
            DeviceSocket.Connect(path).Dispose();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private void Accept(DeviceRunner runner)
    {
        while (true)
        {
            try
            {
                runner.Admit(Duplex.Over(_listener.Accept()));
            }
            catch (ObjectDisposedException)
            {
                return;
            }
            catch (SocketException)
            {
                Thread.Sleep(100);
            }
        }
    }
}
