using EdgeBci.Device.Ads1299;

namespace EdgeBci.Device.Nano;

/// <summary>
/// The board, by ESP32 GPIO number, as hardware/esp32.md draws it. This is the one file to change for another board.
/// </summary>
internal static class Wiring
{
    public const string Name = "esp32";

    public const int SpiClock = 18;
    public const int SpiIn = 19;
    public const int SpiOut = 23;
    public const int ChipSelect = 5;
    public const int DataReady = 4;
    public const int SpiHertz = 2_000_000;

    public const int UartIn = 33;
    public const int UartOut = 32;
    public const int Baud = 115_200;

    public const int Led = 2;
    public const int Buzzer = 21;
    public const int Button = 13;

    public static Ads1299Settings Amplifier() => new() { ChannelsPerChip = 8, Reference = ReferenceWiring.Srb1 };

    /// <summary>These pins are free, and stay quiet while the chip boots.</summary>
    public static bool MayBeOutput(int pin) => pin is 25 or 26 or 27;
}
