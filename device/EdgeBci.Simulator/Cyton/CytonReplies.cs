namespace EdgeBci.Simulator.Cyton;

/// <summary>What each major version of the Cyton's firmware prints while it is not streaming.</summary>
internal sealed class CytonReplies(int firmware)
{
    public string Defaults => "updating channel settings to default" + Pick("\r\n", "\r\n$$$", "$$$");

    public string InputSelected => Pick("", "", "Success: Configured internal test signal.$$$");

    public string DaisyRemoved => "daisy removed" + Pick("\r\n", "\r\n$$$", "$$$");

    public string Banner(bool daisy) =>
        $"OpenBCI V3 {Pick("16", "8-16", "8-16")} channel\r\nOn Board ADS1299 Device ID: 0x3E\r\n"
        + (daisy ? "On Daisy ADS1299 Device ID: 0x3E\r\n" : "")
        + $"LIS3DH Device ID: 0x33\r\n{Pick("", "Firmware: v2.0.1\r\n", "Firmware: v3.1.2\r\n")}$$$";

    public string DaisyWanted(bool wasInUse, bool attached) =>
        (wasInUse ? "" : (attached ? "daisy attached" : "no daisy to attach!") + Pick("\r\n", "\r\n", ""))
        + (attached ? "16$$$" : "8$$$");

    public string ChannelSet(int channel) => Pick(
        $"done receiving settings for channel {channel}\r\nupdating channel settings\r\n",
        $"Channel set for {channel}\r\n$$$",
        $"Success: Channel set for {channel}$$$");

    public string CurrentSet(int channel) => Pick(
        $"done receiving leadOff settings for channel {channel}\r\nupdating impedance detect settings\r\n",
        $"Lead off set for {channel}\r\n$$$",
        $"Success: Lead off set for {channel}$$$");

    public string NoLatch(string place, char latch) =>
        Pick("", $"Err: {place} char not {latch}\r\n$$$", $"Failure: Err: {place} char not {latch}$$$");

    private string Pick(string first, string second, string third) => firmware == 1 ? first : firmware == 2 ? second : third;
}
