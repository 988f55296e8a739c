using System.Device.Gpio;
using EdgeBci.Device.Ads1299;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Loop;

namespace EdgeBci.Device.Nano;

/// <summary>
/// The ESP32 firmware. It polls and never sleeps: a sleep or a pin event can be 10 ms late, and a frame lasts 4.
/// </summary>
internal static class Program
{
    public static void Main()
    {
        var gpio = new GpioController();
        var clock = new TimerClock();
        var wiring = new Ads1299Wiring(new Esp32Spi(), new ActiveLowInput(gpio, Wiring.DataReady)) { PollsAreCostly = true };
        var amplifier = new Ads1299Amplifier(wiring, Wiring.Amplifier(), clock);
        var parts = new DeviceParts(Wiring.Name, DefaultMontage.For(amplifier.Channels), amplifier, clock, new FlashStorage())
        {
            IsMicrocontroller = true,
            Links = [new UartLink(clock)],
            Led = new Output(gpio, Wiring.Led),
            Buzzer = new Output(gpio, Wiring.Buzzer),
            Button = new ActiveLowInput(gpio, Wiring.Button),
            OpenOutput = pin => Wiring.MayBeOutput(pin) ? new Output(gpio, pin) : null,
        };

        var loop = new DeviceLoop(parts);
        try
        {
            while (true)
            {
                loop.Poll();
            }
        }
        finally
        {
            // The interpreter leaves pins as they are when a program dies.
            loop.Headset.ShutDown();
        }
    }
}
