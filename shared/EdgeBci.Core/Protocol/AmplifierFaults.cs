namespace EdgeBci.Core.Protocol;

/// <summary>What users are told about each fault.</summary>
internal static class AmplifierFaults
{
    public static string Name(AmplifierFault fault) => fault switch
    {
        AmplifierFault.None => "ok",
        AmplifierFault.NoAmplifier => "no-amplifier",
        AmplifierFault.WrongChip => "wrong-chip",
        AmplifierFault.WrongChannelCount => "wrong-channel-count",
        AmplifierFault.SettingsLost => "settings-lost",
        AmplifierFault.NoData => "no-data",
        AmplifierFault.BadData => "bad-data",
        AmplifierFault.BusFailed => "bus-failed",
        AmplifierFault.NoDongle => "no-dongle",
        AmplifierFault.CytonOff => "cyton-off",
        AmplifierFault.NoDaisy => "no-daisy",
        AmplifierFault.StreamSilent => "stream-silent",
        AmplifierFault.StreamLost => "stream-lost",
        AmplifierFault.StreamChanged => "stream-changed",
        _ => "amplifier-fault",
    };

    /// <summary>The cause and the fix.</summary>
    public static string Remedy(AmplifierFault fault) => fault switch
    {
        AmplifierFault.None => "",
        AmplifierFault.NoAmplifier =>
            "No amplifier answers on SPI. Check its power, the four SPI wires, and that PWDN, RESET and CLKSEL are high.",
        AmplifierFault.WrongChip =>
            "The chip on SPI is not an ADS1299. Check the board profile and the chip select, or try a slower SPI clock.",
        AmplifierFault.WrongChannelCount =>
            "The ADS1299 has another number of channels than the board's settings say. Set them to its 4, 6 or 8.",
        AmplifierFault.SettingsLost =>
            "The amplifier does not keep its settings. Check its battery, and its data-in wire or radio link.",
        AmplifierFault.NoData =>
            "Samples have stopped coming. Check the amplifier's battery, and its DRDY wire or radio link.",
        AmplifierFault.BadData =>
            "The amplifier's frames are damaged. Check its supply, shorten the SPI wires, or try a slower SPI clock.",
        AmplifierFault.BusFailed =>
            "The dongle's port cannot be used. Check its name and that it is plugged in, and close any other program "
            + "that has it. On Linux, join the dialout group.",
        AmplifierFault.NoDongle =>
            "Nothing answers as a Cyton on that port. Check the port's name, and set the dongle's switch to GPIO 6.",
        AmplifierFault.CytonOff =>
            "The dongle cannot reach the Cyton. Set the board's switch to PC, check its battery, and bring it nearer.",
        AmplifierFault.NoDaisy =>
            "The Cyton finds no Daisy. Seat the Daisy and switch the board off and on, or use it with 8 channels.",
        AmplifierFault.StreamSilent =>
            "The LSL stream is there, but sends nothing. Start the acquisition in its program, and check the amplifier.",
        AmplifierFault.StreamLost =>
            "The LSL stream has vanished. Start its program again under the same name, and check the network.",
        AmplifierFault.StreamChanged =>
            "The LSL stream has come back with other channels, units or rate. Set them as before, or connect again.",
        _ => "The amplifier has a fault that this version does not know. Update edgebci.",
    };
}
