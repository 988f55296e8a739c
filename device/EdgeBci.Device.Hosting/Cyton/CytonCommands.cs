using System.Text;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Hosting.Cyton;

/// <summary>
/// The text commands of the Cyton's firmware, versions 1 to 3. The dongle holds a command for up to two polls of the board, and
/// erases what is written meanwhile, so each command is followed by its reply or by a pause.
/// </summary>
internal sealed class CytonCommands(ICytonPort port, IClock clock)
{
    private const string ChannelLetters = "12345678QWERTYUI";
    private const string EndOfReply = "$$$";
    private const int ReadMicroseconds = 2000;
    private const int QuietMicroseconds = 50_000;
    private const int ReplyMicroseconds = 1_500_000;
    private const int Attempts = 3;

    // An idle board polls every 48 ms, or every 60 ms under version 1, whose dongle takes one letter at each poll.
    private const int DeliveryMicroseconds = 150_000;
    private const int LetterMicroseconds = 75_000;

    private readonly byte[] _buffer = new byte[4096];

    // The major version, from the banner.
    private int _firmware;

    /// <summary>Whether the banner of the last reset named a Daisy.</summary>
    public bool HasDaisy { get; private set; }

    /// <summary>Opening the port does not reset the board, which may be streaming with any settings.</summary>
    public AmplifierFault Reset()
    {
        port.Open();
        string reply = "";
        for (int attempt = 0; attempt < Attempts && !Has(reply, "Failure"); attempt++)
        {
            StopStream();
            reply = Ask("v", EndOfReply);
            if (Has(reply, "OpenBCI") && Has(reply, EndOfReply))
            {
                HasDaisy = Has(reply, "On Daisy");
                _firmware = !Has(reply, "Firmware") ? 1 : Has(reply, "Firmware: v2.") ? 2 : 3;
                return AmplifierFault.None;
            }
        }

        return Has(reply, "Failure") ? AmplifierFault.CytonOff : AmplifierFault.NoDongle;
    }

    public AmplifierFault SelectChannels(int channels) => channels switch
    {
        8 when HasDaisy && !Confirm("c", "daisy removed") => AmplifierFault.SettingsLost,
        16 when !HasDaisy && !Has(Ask("C", EndOfReply), "16" + EndOfReply) => AmplifierFault.NoDaisy,
        _ => AmplifierFault.None,
    };

    /// <summary>The board must not be streaming, or it gives no replies. False unless it confirms each setting.</summary>
    public bool Configure(int channels, int gain, AmplifierInput input, long used)
    {
        // The defaults are gain 24 on every electrode, with no lead-off current.
        bool confirmed = Confirm("d", "to default");
        bool onElectrodes = input is AmplifierInput.Electrodes or AmplifierInput.Impedance;
        for (int c = 0; confirmed && c < channels; c++)
        {
            bool idle = onElectrodes && ((used >> c) & 1) == 0;
            confirmed = ((!idle && gain == Gains.Default) || SetChannel(c, idle, gain))
                && (idle || input != AmplifierInput.Impedance || DriveCurrent(c));
        }

        return confirmed && (onElectrodes || SelectInput(input == AmplifierInput.Shorted ? "0" : "-"));
    }

    public void StartStream() => Tell("b");

    /// <summary>Repeats the command while data flows, and discards what was still on its way.</summary>
    public void StopStream()
    {
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            port.Write("s");
            Listen(DeliveryMicroseconds);
            if (Listen(QuietMicroseconds).Length == 0)
            {
                return;
            }
        }
    }

    private static bool Has(string reply, string words) => reply.Contains(words, StringComparison.Ordinal);

    // After the channel: power down, gain, input, in the bias sum, on SRB2, on SRB1.
    private bool SetChannel(int channel, bool idle, int gain) => Confirm(
        $"x{ChannelLetters[channel]}{(idle ? "161000" : $"0{Gains.Code(gain)}0110")}X",
        _firmware == 1 ? "updating channel settings" : "Channel set for");

    // The electrodes are on the N pins.
    private bool DriveCurrent(int channel) =>
        Confirm($"z{ChannelLetters[channel]}01Z", _firmware == 1 ? "updating impedance detect settings" : "Lead off set for");

    private bool SelectInput(string command)
    {
        if (_firmware >= 3)
        {
            return Confirm(command, "Configured internal");
        }

        Tell(command);
        return true;
    }

    // Version 1 marks the end of few replies.
    private bool Confirm(string command, string words) => Has(Ask(command, _firmware == 1 ? words : EndOfReply), words);

    private void Tell(string command)
    {
        port.Write(command);
        clock.Delay(DeliveryMicroseconds);
    }

    private string Ask(string command, string ending)
    {
        for (; _firmware == 1 && command.Length > 1; command = command[1..])
        {
            port.Write(command[..1]);
            clock.Delay(LetterMicroseconds);
        }

        port.Write(command);
        return Listen(ReplyMicroseconds, ending);
    }

    private string Listen(int microseconds, string? ending = null)
    {
        string heard = "";
        for (long start = clock.Microseconds; clock.Microseconds - start < microseconds;)
        {
            clock.Delay(ReadMicroseconds);
            heard += Encoding.Latin1.GetString(_buffer, 0, port.Read(_buffer, 0, _buffer.Length));
            if (ending != null && Has(heard, ending))
            {
                break;
            }
        }

        return heard;
    }
}
