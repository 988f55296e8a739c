using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Ads1299;

/// <summary>Powers up, configures, starts and stops a board's chips, in the order of TI SBAS499C, figure 67.</summary>
internal sealed class Ads1299Control
{
    /// <summary>No frame for this long is a fault.</summary>
    public const int SilenceMicroseconds = 500_000;

    private const int BadFramesBeforeResynchronising = 2;

    // 2^18 periods of the slowest clock that the chip accepts.
    private const int PowerOnMicroseconds = 175_000;
    private const int ReferenceMicroseconds = 150_000;

    // The capacitor on VCAP1 may take longer, which software cannot see.
    private const int ColdAttempts = 5;

    private readonly Ads1299Settings _settings;
    private readonly IClock _clock;
    private readonly Ads1299Chip[] _chips;
    private bool _cold = true;
    private bool _converting;

    public Ads1299Control(ISpi spi, ISpi? secondSpi, Ads1299Settings settings, IClock clock)
    {
        _settings = settings;
        _clock = clock;
        _chips = new Ads1299Chip[secondSpi == null ? 1 : 2];
        _chips[0] = new Ads1299Chip(spi, clock);
        if (secondSpi != null)
        {
            _chips[1] = new Ads1299Chip(secondSpi, clock);
        }
    }

    /// <summary>Starts conversions. It powers the chips up first, the first time and after a fault.</summary>
    public AmplifierFault Start(AmplifierFault before, int gain, AmplifierInput input, long used)
    {
        AmplifierFault fault = _cold || before != AmplifierFault.None ? PowerUp() : AmplifierFault.None;
        return fault == AmplifierFault.None ? Convert(gain, input, used) : fault;
    }

    /// <summary>Answers so many frames in a row with a wrong status word. After half a second of them it gives up.</summary>
    public AmplifierFault Recover(int badFrames)
    {
        if (badFrames > (int)_settings.Rate / 2)
        {
            return AmplifierFault.BadData;
        }

        if (badFrames >= BadFramesBeforeResynchronising)
        {
            Resynchronise();
        }

        return AmplifierFault.None;
    }

    public void Stop()
    {
        if (!_converting)
        {
            return;
        }

        _chips[0].Send(Opcode.StopReadingContinuously);
        foreach (Ads1299Chip chip in _chips)
        {
            chip.Send(Opcode.Stop);
        }

        // The conversion under way still finishes, and the first of a run takes four periods.
        _clock.Delay(5_000_000 / (int)_settings.Rate);
        _converting = false;
    }

    /// <summary>Puts the first chip back into continuous reading, which noise on its data-in line can knock it out of.</summary>
    public void Resynchronise()
    {
        _chips[0].Send(Opcode.StopReadingContinuously);
        _chips[0].Send(Opcode.ReadContinuously);
    }

    private AmplifierFault PowerUp()
    {
        _converting = false;
        for (int chip = 0; chip < _chips.Length; chip++)
        {
            // A chip on the first one's clock is dead until that is configured, and then powers up afresh.
            AmplifierFault fault = Identify(_chips[chip], chip == 0 ? _cold : _settings.SharedClock);
            _cold = false;
            if (fault != AmplifierFault.None)
            {
                return fault;
            }

            if (!Configure(chip, Gains.Default, AmplifierInput.Shorted, 0))
            {
                return AmplifierFault.SettingsLost;
            }
        }

        _clock.Delay(ReferenceMicroseconds);
        return AmplifierFault.None;
    }

    private AmplifierFault Convert(int gain, AmplifierInput input, long used)
    {
        Stop();
        for (int chip = 0; chip < _chips.Length; chip++)
        {
            if (!Configure(chip, gain, input, used))
            {
                return AmplifierFault.SettingsLost;
            }
        }

        // The second chip starts a moment sooner, so that its frame is waiting when the first one's comes.
        _chips[0].Send(Opcode.ReadContinuously);
        for (int chip = _chips.Length - 1; chip >= 0; chip--)
        {
            _chips[chip].Send(Opcode.Start);
        }

        _converting = true;
        return AmplifierFault.None;
    }

    private AmplifierFault Identify(Ads1299Chip chip, bool cold)
    {
        AmplifierFault fault = cold ? AmplifierFault.NoAmplifier : chip.Identify(_settings.ChannelsPerChip);
        for (int attempt = 0; cold && attempt < ColdAttempts && fault != AmplifierFault.None; attempt++)
        {
            _clock.Delay(PowerOnMicroseconds);
            fault = chip.Identify(_settings.ChannelsPerChip);
        }

        return fault;
    }

    private bool Configure(int chip, int gain, AmplifierInput input, long used)
    {
        int channels = _settings.ChannelsPerChip;
        int usedHere = (int)(used >> (chip * channels)) & ((1 << channels) - 1);
        return _chips[chip].Apply(RegisterImage.For(_settings, chip == 0, gain, input, usedHere));
    }
}
