namespace EdgeBci.Device.Ads1299;

/// <summary>The ADS1299's register addresses (TI SBAS499C, 9.6).</summary>
internal static class Register
{
    public const int Id = 0x00;
    public const int Config1 = 0x01;
    public const int Config2 = 0x02;
    public const int Config3 = 0x03;
    public const int LeadOff = 0x04;
    public const int Channel1 = 0x05;
    public const int BiasSenseP = 0x0D;
    public const int BiasSenseN = 0x0E;
    public const int LeadOffSenseP = 0x0F;
    public const int LeadOffSenseN = 0x10;
    public const int LeadOffFlip = 0x11;
    public const int Gpio = 0x14;
    public const int Misc1 = 0x15;
    public const int Config4 = 0x17;
    public const int Count = 0x18;
}
