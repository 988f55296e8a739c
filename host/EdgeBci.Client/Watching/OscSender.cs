using System.Buffers.Binary;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using EdgeBci.Core;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Client.Watching;

/// <summary>Sends readings as Open Sound Control 1.0 messages over UDP, one to a datagram.</summary>
internal sealed class OscSender(IPEndPoint target) : IDisposable
{
    private readonly Socket _socket = new(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp);

    /// <summary>Why the last message that could not be sent was not.</summary>
    public string? Problem { get; private set; }

    public static OscSender To(string address)
    {
        int colon = address.LastIndexOf(':');
        ReadOnlySpan<char> digits = address.AsSpan(colon + 1);
        if (colon < 1 || !ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out ushort port) || port == 0)
        {
            throw new InputException(
                $"{Setting.Osc.To(address)} is not HOST:PORT.", $"Write it as in {Setting.Osc.To("127.0.0.1:9000")}.");
        }

        try
        {
            // Most OSC programs listen on IPv4 alone.
            IPAddress[] found = Dns.GetHostAddresses(address[..colon]);
            return new OscSender(
                new IPEndPoint(found.OrderBy(each => each.AddressFamily != AddressFamily.InterNetwork).First(), port));
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException(
                $"{Setting.Osc.To(address)}: that host cannot be found.", "Check its name, or give its IP address.", error);
        }
    }

    /// <param name="arguments">Each an <c>int</c>, a <c>float</c> or a <c>string</c>.</param>
    public static byte[] Message(string address, params object[] arguments)
    {
        string tags = "," + string.Concat(arguments.Select(argument => argument switch { int => 'i', float => 'f', _ => 's' }));
        return [.. Encode(address), .. Encode(tags), .. arguments.SelectMany(Encode)];
    }

    public void Send(Reading reading)
    {
        Send("/edgebci/state", reading.State);
        Send("/edgebci/score", (float)reading.Score);
        Send("/edgebci/evidence", (float)reading.Evidence);
        Send("/edgebci/held", (reading.Decision?.Held ?? -1) + 1);
        if (reading.Command is { } name)
        {
            Send("/edgebci/command", reading.Decision!.Command + 1, name);
        }

        if (reading.Probabilities.Any())
        {
            Send("/edgebci/probabilities", [.. reading.Probabilities.Select(each => (object)(float)each.Probability)]);
        }

        if (reading.OpensAsk)
        {
            Send("/edgebci/ask");
        }

        if (reading.Ask is AskState.Answered or AskState.Unsure)
        {
            Send("/edgebci/answer", reading.Decision!.Answer + 1, reading.Answer ?? "", (float)reading.Confidence!);
        }
    }

    /// <summary>Lets go of a held command first, so that nothing stays on for want of another message.</summary>
    public void Dispose()
    {
        Send(new Reading(0, "disconnected", "", Armed: false, null, null));
        _socket.Dispose();
    }

    // Numbers are big-endian. A string ends in one to four zeros, to a multiple of four bytes.
    private static byte[] Encode(object value)
    {
        byte[] text = value is string words ? Encoding.UTF8.GetBytes(words.Replace('\0', ' ')) : [];
        byte[] bytes = [.. text, .. new byte[4 - (text.Length % 4)]];
        if (value is not string)
        {
            BinaryPrimitives.WriteInt32BigEndian(bytes, value is float real ? BitConverter.SingleToInt32Bits(real) : (int)value);
        }

        return bytes;
    }

    private void Send(string address, params object[] arguments)
    {
        try
        {
            _socket.SendTo(Message(address, arguments), target);
        }
        catch (SocketException error)
        {
            Problem = $"OSC cannot be sent to {target}: {error.Message}.";
        }
    }
}
