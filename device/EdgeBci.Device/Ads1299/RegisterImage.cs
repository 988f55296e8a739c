using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;

namespace EdgeBci.Device.Ads1299;

/// <summary>Turns typed settings into the value of every register (TI SBAS499C, 9.6).</summary>
internal static class RegisterImage
{
    private const int Config1Reserved = 0x90;
    private const int ClockOut = 0x20;
    private const int Config2Reserved = 0xC0;
    private const int InternalTestSignal = 0x10;
    private const int ReferenceOn = 0xE0;
    private const int BiasOnAtMidSupply = 0x0C;
    private const int BiasMeasuredAndSensed = 0x13;
    private const int GpioInputs = 0x0F;
    private const int GpioOutputsWithTheFourthHigh = 0x80;
    private const int SixNanoampsAt31Hz = 0x02;
    private const int ChannelOffAndShorted = 0x81;
    private const int ChannelSrb2 = 0x08;
    private const int InputShorted = 1;
    private const int InputTestSignal = 5;
    private const int Srb1 = 0x20;
    private const int ComparatorsOn = 0x02;

    /// <summary>
    /// Indexed by address. <paramref name="used"/> has a bit for each of this chip's inputs that has an electrode.
    /// </summary>
    public static byte[] For(Ads1299Settings settings, bool firstChip, int gain, AmplifierInput input, int used)
    {
        bool onElectrodes = input == AmplifierInput.Electrodes || input == AmplifierInput.Impedance;
        bool watchesLeads = input == AmplifierInput.Electrodes && settings.LeadOff;
        bool drivesBias = firstChip && settings.Bias == BiasDrive.Loop;
        bool asPiEeg = settings.Bias == BiasDrive.PiEeg;
        bool onNPins = settings.Reference == ReferenceWiring.Srb2;
        int rateCode = settings.Rate == DataRate.Sps250 ? 6 : settings.Rate == DataRate.Sps500 ? 5 : 4;

        byte[] image = new byte[Register.Count];
        image[Register.Config1] = (byte)(Config1Reserved | (firstChip && settings.SharedClock ? ClockOut : 0) | rateCode);
        image[Register.Config2] = (byte)(Config2Reserved | (input == AmplifierInput.TestSignal ? InternalTestSignal : 0));
        image[Register.Config3] =
            (byte)(ReferenceOn | (drivesBias || asPiEeg ? BiasOnAtMidSupply : 0) | (asPiEeg ? BiasMeasuredAndSensed : 0));
        image[Register.LeadOff] = (byte)(input == AmplifierInput.Impedance ? SixNanoampsAt31Hz : 0);
        for (int c = 0; c < settings.ChannelsPerChip; c++)
        {
            bool idle = onElectrodes && ((used >> c) & 1) == 0;
            image[Register.Channel1 + c] = (byte)(idle ? ChannelOffAndShorted : Channel(gain, input, onNPins));
        }

        int biased = drivesBias && onElectrodes ? used : 0;
        image[Register.BiasSenseP] = (byte)biased;
        image[Register.BiasSenseN] = (byte)biased;
        int driven = watchesLeads || input == AmplifierInput.Impedance ? used : 0;
        image[onNPins ? Register.LeadOffSenseN : Register.LeadOffSenseP] = (byte)driven;
        image[Register.Gpio] = (byte)(asPiEeg ? GpioOutputsWithTheFourthHigh : GpioInputs);
        image[Register.Misc1] = (byte)(settings.Reference == ReferenceWiring.Srb1 ? Srb1 : 0);
        image[Register.Config4] = (byte)(watchesLeads ? ComparatorsOn : 0);
        return image;
    }

    private static int Channel(int gain, AmplifierInput input, bool onNPins)
    {
        int source = input == AmplifierInput.Shorted ? InputShorted : input == AmplifierInput.TestSignal ? InputTestSignal : 0;
        return (Gains.Code(gain) << 4) | (onNPins ? ChannelSrb2 : 0) | source;
    }
}
