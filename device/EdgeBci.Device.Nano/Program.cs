using System.Device.Gpio;
using System.Threading;
using EdgeBci.Device.Ads1299;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Loop;

namespace EdgeBci.Device.Nano;

/// <summary>
/// The ESP32 firmware. Without the native library it never sleeps: a sleep or a pin event can be 10 ms late, and a frame lasts 4.
/// </summary>
internal static class Program
{
    public static void Main()
    {
        var gpio = new GpioController();
        var clock = new TimerClock();
#if NATIVE_LIBRARY
        Core.Kernels.BlockKernels.Default = new Library.LibraryKernels();
        IAmplifier amplifier = new RingAmplifier(new Library.LibraryRing(), Wiring.Amplifier(), clock);
#else
        IAmplifier amplifier = Polled(gpio, clock);
#endif
        var parts = new DeviceParts(Wiring.Name, DefaultMontage.For(amplifier.Channels), amplifier, clock, new FlashStorage())
        {
            IsMicrocontroller = true,
            Serial = FlashStorage.Serial(),
            Links = [new UartLink(clock)],
            Led = new Output(gpio, Wiring.Led),
            Buzzer = new Output(gpio, Wiring.Buzzer),
            Button = new ActiveLowInput(gpio, Wiring.Button),
            OpenOutput = pin => Wiring.MayBeOutput(pin) ? new Output(gpio, pin) : null,
        };

        var loop = new DeviceLoop(parts);
        bool mayRest = amplifier is IBufferedAmplifier;
        try
        {
            while (true)
            {
                if (!loop.Poll() && mayRest)
                {
                    Thread.Sleep(loop.RestMicroseconds / 1000);
                }
            }
        }
        finally
        {
            // The interpreter leaves pins as they are when a program dies.
            loop.Headset.ShutDown();
        }
    }

    private static Ads1299Amplifier Polled(GpioController gpio, TimerClock clock)
    {
        var dataReady = new ActiveLowInput(gpio, Wiring.DataReady);
        var wiring = new Ads1299Wiring(new Esp32Spi(), dataReady) { PollsAreCostly = true, LatestTime = clock.Latest };
        return new Ads1299Amplifier(wiring, Wiring.Amplifier(), clock);
    }
}
