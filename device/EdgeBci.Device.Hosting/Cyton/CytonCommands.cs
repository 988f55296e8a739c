using System.Text;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Hosting.Cyton;

/// <summary>The text commands of the Cyton's firmware, as OpenBCI's "Cyton Board SDK" gives them. Replies end in $$$.</summary>
internal sealed class CytonCommands(ICytonPort port, IClock clock)
{
    private const string ChannelLetters = "12345678QWERTYUI";
    private const int PollMicroseconds = 2000;
    private const int QuietMicroseconds = 100_000;
    private const int ReplyMicroseconds = 1_500_000;
    private const int ResetMicroseconds = 5_000_000;
    private const int OldFirmwarePauseMicroseconds = 15_000;

    private readonly byte[] _buffer = new byte[4096];
    private bool _oldFirmware;
    private long _driven;

    /// <summary>Whether the banner of the last reset named a Daisy.</summary>
    public bool HasDaisy { get; private set; }

    /// <summary>Opening the port does not reset the board, which may be streaming with any settings.</summary>
    public AmplifierFault Reset()
    {
        port.Open();
        StopStream();
        string? banner = Ask("v", ResetMicroseconds);
        if (banner == null || banner.Contains("Failure", StringComparison.Ordinal))
        {
            return banner == null ? AmplifierFault.NoDongle : AmplifierFault.CytonOff;
        }

        HasDaisy = banner.Contains("On Daisy", StringComparison.Ordinal);
        _oldFirmware = !banner.Contains("Firmware", StringComparison.Ordinal);
        _driven = 0;
        return AmplifierFault.None;
    }

    public AmplifierFault SelectChannels(int channels)
    {
        if (channels == 8 && HasDaisy)
        {
            Ask("c", ReplyMicroseconds);
        }

        bool missing = channels == 16 && !HasDaisy
            && Ask("C", ReplyMicroseconds)?.EndsWith("16", StringComparison.Ordinal) != true;
        return missing ? AmplifierFault.NoDaisy : AmplifierFault.None;
    }

    /// <summary>The board must not be streaming, or it gives no replies. False unless it confirms each setting.</summary>
    public bool Configure(int channels, int gain, AmplifierInput input, long used)
    {
        Ask("d", ReplyMicroseconds);
        bool onElectrodes = input is AmplifierInput.Electrodes or AmplifierInput.Impedance;
        for (int c = 0; c < channels; c++)
        {
            // After the channel: power down, gain, input, in the bias sum, on SRB2, on SRB1.
            bool idle = onElectrodes && ((used >> c) & 1) == 0;
            string settings = idle ? "161000" : $"0{Gains.Code(gain)}0110";
            bool driven = input == AmplifierInput.Impedance && !idle;
            if (((idle || gain != Gains.Default) && !Confirm($"x{ChannelLetters[c]}{settings}X")) || !Drive(c, driven))
            {
                return false;
            }
        }

        return onElectrodes || Confirm(input == AmplifierInput.Shorted ? "0" : "-");
    }

    public void StartStream() => port.Write("b");

    /// <summary>Also discards what was still on its way.</summary>
    public void StopStream()
    {
        port.Write("s");
        long start = clock.Microseconds;
        for (long heard = start; clock.Microseconds - heard < QuietMicroseconds && heard - start < ReplyMicroseconds;)
        {
            heard = Receive().Length > 0 ? clock.Microseconds : heard;
        }
    }

    // The electrodes are on the N pins.
    private bool Drive(int channel, bool on)
    {
        if (on == (((_driven >> channel) & 1) != 0))
        {
            return true;
        }

        _driven ^= 1L << channel;
        return Confirm($"z{ChannelLetters[channel]}0{(on ? 1 : 0)}Z");
    }

    // Version 1 of the firmware confirms nothing in a form that can be relied on.
    private bool Confirm(string command) =>
        Ask(command, _oldFirmware ? QuietMicroseconds : ReplyMicroseconds)?.Contains("Success", StringComparison.Ordinal) == true
        || _oldFirmware;

    private string? Ask(string command, int microseconds)
    {
        foreach (string part in _oldFirmware ? command.Select(char.ToString) : [command])
        {
            port.Write(part);
            clock.Delay(_oldFirmware ? OldFirmwarePauseMicroseconds : 0);
        }

        string reply = "";
        for (long start = clock.Microseconds; clock.Microseconds - start < microseconds;)
        {
            reply += Receive();
            if (reply.IndexOf("$$$", StringComparison.Ordinal) is >= 0 and int end)
            {
                return reply[..end];
            }
        }

        return null;
    }

    private string Receive()
    {
        clock.Delay(PollMicroseconds);
        return Encoding.Latin1.GetString(_buffer, 0, port.Read(_buffer, 0, _buffer.Length));
    }
}
