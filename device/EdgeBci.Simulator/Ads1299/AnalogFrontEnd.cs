using EdgeBci.Device.Ads1299;

namespace EdgeBci.Simulator.Ads1299;

/// <summary>
/// What a simulated ADS1299 converts: multiplexer, lead-off currents, noise, gain and clipping (TI SBAS499C, 9.3).
/// </summary>
internal sealed class AnalogFrontEnd(
    ChipRegisters registers, Scalp scalp, int firstInput, int channels, SimulatedBoardOptions options)
{
    private const double ReferenceMicrovolts = 4.5e6;
    private const int FullScale = 1 << 23;
    private const int LeadOffSenseP = 0x0F;
    private const int LeadOffSenseN = 0x10;
    private const int LeadOffFlip = 0x11;

    private static readonly double[] Microamperes = [0.006, 0.024, 6, 24];

    private readonly Random _random = new(options.Seed + firstInput);
    private readonly bool _onNPins = options.Reference == ReferenceWiring.Srb2;

    /// <summary>Fills the status word and the codes of the conversion that ends this many clock periods after START.</summary>
    public void Convert(long ticks, Span<byte> frame)
    {
        int off = 0;
        double current = LeadOffCurrent(ticks);
        for (int c = 0; c < channels; c++)
        {
            bool driven = registers.Bit(_onNPins ? LeadOffSenseN : LeadOffSenseP, c);
            bool open = double.IsInfinity(scalp.Ohms[firstInput + c]);
            off |= driven && open && registers.ComparatorsOn ? 1 << c : 0;
            int code = registers.PoweredDown(c) ? 0 : Code(Input(c, ticks, driven ? current : 0), registers.Gain(c));
            Put(frame[(3 + (3 * c))..], code);
        }

        registers.SetLeadOffStatus(_onNPins ? 0 : off, _onNPins ? off : 0);
        Put(frame, 0xC00000 | (off << (_onNPins ? 4 : 12)));
    }

    private static void Put(Span<byte> bytes, int word) =>
        (bytes[0], bytes[1], bytes[2]) = ((byte)(word >> 16), (byte)(word >> 8), (byte)word);

    private double Input(int c, long ticks, double microamperes) => registers.Multiplexer(c) switch
    {
        0 => Electrode(c, registers.Bit(LeadOffFlip, c) ? -microamperes : microamperes),
        3 => c is 2 or 3 ? 3.3e6 / 4 : 2.5e6,
        4 => 145_300,
        5 => TestSignal(ticks),
        _ => 0,
    };

    // An input floats to a rail if its electrode is off, or if the reference is not routed as the board is wired.
    private double Electrode(int c, double microamperes)
    {
        bool routed = registers.Srb1 == (options.Reference == ReferenceWiring.Srb1) && registers.Srb2(c) == _onNPins;
        double ohms = scalp.Ohms[firstInput + c];
        if (!routed || double.IsInfinity(ohms))
        {
            return 2 * ReferenceMicrovolts;
        }

        return (_onNPins ? -scalp[firstInput + c] : scalp[firstInput + c]) + (microamperes * (ohms + options.SeriesOhms));
    }

    // The square wave's odd harmonics, each through the sinc-cubed filter, which also delays them by 1.5 conversions.
    private double LeadOffCurrent(long ticks)
    {
        double amplitude = Microamperes[(registers[0x04] >> 2) & 3];
        int mode = registers[0x04] & 3;
        if (mode == 0)
        {
            return amplitude;
        }

        int period = mode == 1 ? 1 << 18 : mode == 2 ? 1 << 16 : 4 * registers.Period;
        double phase = 2 * Math.PI * ((ticks % period) - (1.5 * registers.Period)) / period;
        double sum = 0;
        for (int harmonic = 1; harmonic <= 15; harmonic += 2)
        {
            double x = Math.PI * harmonic * registers.Period / period;
            sum += Math.Pow(Math.Sin(x) / x, 3) * Math.Sin(harmonic * phase) / harmonic;
        }

        return amplitude * sum * 4 / Math.PI;
    }

    // The filter weighs the last three conversions' worth of input 1:4:1, so each edge has two samples on its slope.
    private double TestSignal(long ticks)
    {
        int config = registers[0x02];
        double level = (config & 0x10) == 0 ? 0 : ReferenceMicrovolts / 2400 * ((config & 0x04) == 0 ? 1 : 2);
        int halfPeriodBit = (config & 3) == 0 ? 20 : 19;
        double Sign(int back) => (config & 3) == 3 || (((ticks - (back * registers.Period)) >> halfPeriodBit) & 1) != 0 ? -1 : 1;
        return level * (Sign(1) + (4 * Sign(2)) + Sign(3)) / 6;
    }

    // The fit is within 10% of the data sheet's tables up to 4000 samples a second: 0.14 uV at gain 24, 1.08 at gain 1.
    private int Code(double microvolts, int gain)
    {
        if (options.Noise > 0)
        {
            double rms = Math.Sqrt(((0.133 * 0.133) + (1.07 * 1.07 / (gain * gain))) * 8192 / registers.Period);
            double normal = (_random.NextDouble() + _random.NextDouble() + _random.NextDouble() - 1.5) * 2;
            microvolts += options.Noise * rms * normal;
        }

        return (int)Math.Clamp(Math.Round(microvolts * gain * FullScale / ReferenceMicrovolts), -FullScale, FullScale - 1);
    }
}
