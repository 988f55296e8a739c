using System.Device.Gpio;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Linux.Boards;
using EdgeBci.Device.Tests.Amplifiers;

namespace EdgeBci.Device.Tests.Boards;

public sealed class BoardTests : IDisposable
{
    private readonly FakePi _pi = new(new RampSignal());
    private readonly TempFolder _folder = new();

    public void Dispose()
    {
        _pi.Dispose();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("pieeg8", 8, 26)]
    [InlineData("pieeg16", 16, 26)]
    [InlineData("ads1299-evm", 8, 25)]
    public void EachProfileSamplesItsBoard(string name, int channels, int dataReadyPin)
    {
        using var pi = new FakePi(new RampSignal(channels), dataReadyPin: dataReadyPin);
        using (Board board = pi.Open(name))
        {
            board.Amplifier.StartOrFail();
            List<Frame> frames = board.Amplifier.Read(500);
            frames.AssertOnTheClock();
            Assert.DoesNotContain(frames, frame => frame.IsGap());
            Assert.Equal(
                (channels, channels, false), (board.Amplifier.Channels, board.Electrodes.Length, board.Amplifier.IsSimulated));
        }

        Assert.Empty(pi.Chips.Violations);
        Assert.Empty(pi.Gpio.Modes);
    }

    [Theory]
    [InlineData(0, "pinctrl-bcm2711", "raspberrypi-exp-gpio")]
    [InlineData(0, "pinctrl-rp1", "gpio-brcmstb@107d508500")]
    [InlineData(4, "gpio-brcmstb@107d508500", "gpio-brcmstb@107d508520", "gpio-brcmstb@107d517c00", "other", "pinctrl-rp1")]
    public void TheHeaderIsFoundByItsLabel(int expected, params string[] labels)
    {
        _pi.Listed = [.. labels.Select((label, id) => new GpioChipInfo(id, $"gpiochip{id}", label, 54))];
        using Board board = _pi.Open("pieeg8");
        Assert.Equal(expected, _pi.OpenedChip);
    }

    [Theory]
    [InlineData("no spidev", "do_spi")]
    [InlineData("spidev forbidden", "adduser $USER spi")]
    [InlineData("gpiochip forbidden", "adduser $USER gpio")]
    [InlineData("no libgpiod", "apt install gpiod")]
    [InlineData("no gpiochip", "--board sim")]
    [InlineData("another machine", "\"gpioChip\" in a settings file to one of sunxi")]
    [InlineData("line busy", "GPIO 26, for DRDY, is busy")]
    public void EachFailureHasItsOwnRemedy(string failure, string remedy)
    {
        _pi.SpiError = failure switch
        {
            "no spidev" => new FileNotFoundException(),
            "spidev forbidden" => new UnauthorizedAccessException(),
            _ => null,
        };
        _pi.GpioError = failure switch
        {
            "no libgpiod" => new DllNotFoundException(),
            "gpiochip forbidden" => new UnauthorizedAccessException(),
            _ => null,
        };
        _pi.Listed = failure switch
        {
            "no gpiochip" => [],
            "another machine" => [new(0, "gpiochip0", "sunxi", 54)],
            _ => _pi.Listed,
        };
        _pi.Gpio.Busy.Add(failure == "line busy" ? 26 : 0);

        Assert.Contains(remedy, Assert.Throws<BoardException>(() => _pi.Open("pieeg8")).Message, StringComparison.Ordinal);
        Assert.Empty(_pi.Gpio.Modes);
    }

    [Fact]
    public void AFailingBusGivesGapsAndNoException()
    {
        using Board board = _pi.Open("pieeg8");
        board.Amplifier.StartOrFail();
        _pi.SpiError = new IOException();
        Assert.True(board.Amplifier.NextFrame().IsGap());
    }

    [Fact]
    public void ThePanelIsOnItsPins()
    {
        using Board board = _pi.Open("pieeg8");
        Assert.Equal(
            (PinValue.Low, PinValue.Low, PinMode.InputPullUp), (_pi.Gpio.Levels[17], _pi.Gpio.Levels[22], _pi.Gpio.Modes[27]));
        board.Led.Write(true);
        _pi.Gpio.Edge(27, PinEventTypes.Falling);
        Assert.Equal((PinValue.High, PinValue.Low, true), (_pi.Gpio.Levels[17], _pi.Gpio.Levels[22], board.Button.IsActive));
        _pi.Gpio.Edge(27, PinEventTypes.Rising);
        Assert.False(board.Button.IsActive);
    }

    [Fact]
    public void TheButtonIsSeenWhenDownAtBootAndWhenEventsHaveStopped()
    {
        _pi.Gpio.Edge(27, PinEventTypes.Falling);
        using Board board = _pi.Open("pieeg8");
        Assert.True(board.Button.IsActive);

        _pi.Gpio.ObserversHaveDied = true;
        _pi.Gpio.Edge(27, PinEventTypes.Rising);
        Assert.False(board.Button.IsActive);
        _pi.Gpio.Edge(27, PinEventTypes.Falling);
        Assert.True(board.Button.IsActive);
    }

    // CONFIG3, whose last bit is read-only, then BIAS_SENSP, BIAS_SENSN and GPIO, of each chip.
    [Theory]
    [InlineData("", "FE000080", "FE000080")]
    [InlineData("\"bias\": \"pieeg\"", "FE000080", "FE000080")]
    [InlineData("\"bias\": true", "ECFFFF0F", "E000000F")]
    [InlineData("\"bias\": false", "E000000F", "E000000F")]
    public void APiEegHasItsMakersBiasUnlessToldOtherwise(string setting, params string[] registers)
    {
        using var pi = new FakePi(new RampSignal(16));
        using Board board = pi.Open(Write($$"""{"profile": "pieeg16", {{setting}}}"""));
        board.Amplifier.StartOrFail();
        int[] addresses = [0x03, 0x0D, 0x0E, 0x14];
        Assert.Equal(
            registers, pi.Chips.Chips.Select(chip => Convert.ToHexString([.. addresses.Select(at => chip.Registers[at])])));
    }

    [Fact]
    public void AnOutputStartsOffAndNeverTakesAPinOfTheBoard()
    {
        using var pi = new FakePi(new RampSignal(16));
        using Board board = pi.Open("pieeg16");
        pi.Gpio.Busy.Add(14);
        int[] refused = [.. Enumerable.Range(0, 30).Where(pin => board.OpenOutput(pin) == null)];

        Assert.Equal([0, 1, 7, 8, 9, 10, 11, 13, 14, 17, 19, 22, 26, 27, 28, 29], refused);
        Assert.Equal(PinValue.Low, pi.Gpio.Levels[5]);
    }

    [Fact]
    public void ASettingsFileChangesAProfile()
    {
        using var pi = new FakePi(new RampSignal(6, 500), dataReadyPin: 5);
        using Board board = pi.Open(Write("""
            { // A home-made board
              "profile": "pieeg8", "dataReadyPin": "5", "channelsPerChip": 6, "rate": 500.0, "ledPin": null,
              "startPin": 6, "powerDownPin": 12, "resetPin": 13, "buzzerPwmChannel": 0, }
            """));
        board.Amplifier.StartOrFail();
        board.Amplifier.Read(50).AssertOnTheClock();
        board.Buzzer.Write(true);

        Assert.Equal((6, 500, null, true), (board.Amplifier.Channels, board.Amplifier.Rate, board.Led, pi.Pwm.Running));
        Assert.Equal((PinValue.Low, PinValue.High, PinValue.High), (pi.Gpio.Levels[6], pi.Gpio.Levels[12], pi.Gpio.Levels[13]));
    }

    [Theory]
    [InlineData("", "line 1 is not valid JSON")]
    [InlineData("[]", "one object")]
    [InlineData("{}", "give \"dataReadyPin\"")]
    [InlineData("""{"profile": "pieeg"}""", "one of pieeg8")]
    [InlineData("""{"drdy": 5}""", "\"drdy\" is not a setting")]
    [InlineData("""{"\ud800": 5}""", "Board settings")]
    [InlineData("""{"dataReadyPin": 5, "dataReadyPin": 6}""", "dataReadyPin")]
    [InlineData("""{"dataReadyPin": "five"}""", "whole number")]
    [InlineData("""{"dataReadyPin": 99}""", "GPIO 99, for DRDY, does not exist")]
    [InlineData("""{"profile": "pieeg8", "ledPin": 26}""", "pin 26 has two jobs")]
    [InlineData("""{"profile": "pieeg8", "rate": 256}""", "one of 250, 500, 1000")]
    [InlineData("""{"profile": "pieeg8", "spiHertz": 8000000}""", "spiHertz")]
    [InlineData("""{"profile": "pieeg16", "rate": 1000, "spiHertz": 600000}""", "1792000 or more")]
    [InlineData("""{"profile": "pieeg8", "secondChipSelect": 0}""", "same chip select")]
    [InlineData("""{"profile": "pieeg8", "sharedClock": true}""", "second chip")]
    [InlineData("""{"profile": "cyton", "rate": 500}""", "not a setting of a Cyton")]
    public void ABadSettingsFileNamesItsFault(string json, string message)
    {
        BoardException error = Assert.Throws<BoardException>(() => _pi.Open(Write(json)));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
        Assert.True(error.IsBadInput);
    }

    [Theory]
    [InlineData("pieeg", "Give sim, pieeg8")]
    [InlineData("pieeg8:x", "There is no board")]
    [InlineData("absent.json", "no such file")]
    public void AnUnknownBoardListsTheChoices(string name, string message) =>
        Assert.Contains(message, Assert.Throws<BoardException>(() => _pi.Open(name)).Message, StringComparison.Ordinal);

    [Fact]
    public void ACytonNeedsNoGpioAndStaysUpWithoutItsDongle()
    {
        _pi.Listed = [];
        using Board board = _pi.Open($"cyton-daisy:{_folder["ttyUSB0"]}");
        Assert.Equal(
            (16, AmplifierFault.BusFailed, null), (board.Amplifier.Channels, board.Amplifier.Fault, board.OpenOutput(5)));
    }

    private string Write(string json)
    {
        File.WriteAllText(_folder["board.json"], json);
        return _folder["board.json"];
    }
}
