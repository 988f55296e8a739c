using System.Device.Gpio;
using System.Device.Pwm;
using System.Device.Spi;
using EdgeBci.Device.Linux.Boards;
using EdgeBci.Device.Ports;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Ads1299;

namespace EdgeBci.Device.Tests.Boards;

/// <summary>
/// A Pi with a simulated board wired as a PiEEG is: the first chip on CE0, and a second one's select on GPIO 19.
/// </summary>
internal sealed class FakePi : IHardware, IDisposable
{
    private const int SecondChipSelectPin = 19;

    public FakePi(IElectrodeSignal signal, SimulatedBoardOptions options = null, int dataReadyPin = 26)
    {
        var clock = new VirtualClock();
        Clock = clock;
        Chips = new SimulatedBoard(signal, clock, options ?? SimulatedBoardOptions.Ideal);
        Gpio = new FakeGpio(Chips, dataReadyPin);
    }

    public IClock Clock { get; }

    public SimulatedBoard Chips { get; }

    public FakeGpio Gpio { get; }

    public FakePwm Pwm { get; } = new();

    public GpioChipInfo[] Listed { get; set; } = [new(0, "gpiochip0", "pinctrl-bcm2711", 58)];

    public int OpenedChip { get; private set; } = -1;

    public Exception SpiError { get; set; }

    public Exception GpioError { get; set; }

    public Board Open(string board) => new(BoardProfile.Find(board), this);

    public IList<GpioChipInfo> GpioChips() => GpioError == null ? Listed : throw GpioError;

    public GpioDriver OpenGpio(int chip)
    {
        OpenedChip = chip;
        return Gpio;
    }

    public SpiDevice OpenSpi(SpiConnectionSettings settings) => SpiError == null ? new FakeSpi(this, settings) : throw SpiError;

    public PwmChannel OpenPwm(int chip, int channel) => Pwm;

    public void Dispose() => Gpio.Dispose();

    internal sealed class FakePwm : PwmChannel
    {
        public override int Frequency { get; set; }

        public override double DutyCycle { get; set; }

        public bool Running { get; private set; }

        public override void Start() => Running = true;

        public override void Stop() => Running = false;
    }

    private sealed class FakeSpi(FakePi pi, SpiConnectionSettings settings) : SpiDevice
    {
        public override SpiConnectionSettings ConnectionSettings => settings;

        public override void Read(Span<byte> buffer) => throw new NotSupportedException();

        public override void Write(ReadOnlySpan<byte> buffer) => throw new NotSupportedException();

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            bool first = settings.ChipSelectLine == 0;
            bool second = pi.Gpio.Levels.GetValueOrDefault(SecondChipSelectPin, PinValue.High) == PinValue.Low;
            if (first == second
                || settings is not { Mode: SpiMode.Mode1, DataFlow: DataFlow.MsbFirst, DataBitLength: 8, BusId: 0 })
            {
                pi.Chips.Report("a transfer that is not to exactly one chip, in SPI mode 1");
            }

            pi.Chips.Transfer(first ? 0 : 1, writeBuffer, readBuffer, settings.ClockFrequency);
            if (pi.SpiError != null)
            {
                throw pi.SpiError;
            }
        }
    }
}
