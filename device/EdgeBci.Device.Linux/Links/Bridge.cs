using System.Net.Sockets;
using EdgeBci.Transport;

namespace EdgeBci.Device.Linux.Links;

/// <summary>
/// The far end of <c>ssh://</c>: joins standard input and output to a running device's socket until either closes.
/// </summary>
internal static class Bridge
{
    public static void Run(string path)
    {
        using var device = new NetworkStream(DeviceSocket.Connect(path), ownsSocket: true);
        Task.WaitAny(Copy(Console.OpenStandardInput(), device), Copy(device, Console.OpenStandardOutput()));
    }

    private static Task Copy(Stream from, Stream to) =>
        Task.Factory.StartNew(() => from.CopyTo(to), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
