using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Outputs;
using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Loop;

/// <summary>The state of the device: what is stored, what is running, and whether the outputs may act.</summary>
internal sealed class Headset
{
    private readonly Panel _panel;
    private readonly AskPacer _pacer;
    private readonly long _bootedAt;

    public Headset(DeviceParts parts)
    {
        Parts = parts;
        _bootedAt = parts.Clock.Microseconds;
        Models = new SlotPair(parts.Storage, SlotPair.ModelSlots);
        SettingsStore = new SlotPair(parts.Storage, SlotPair.SettingsSlots);
        Sampler = new Sampler(parts.Amplifier, parts.Clock);
        Classifier = new Classifier(parts);
        Asks = new AskDesk(Classifier);
        _pacer = new AskPacer(Asks);
        Outputs = new CommandOutputs(parts.OpenOutput);
        _panel = new Panel(this);
        Settings = StoredSettings() ?? DefaultSettings();
        OutputTest = new OutputTest(Outputs);

        // Older settings may name pins that have since been taken away, and an older model may have other classes.
        DisarmedByDamage = Settings.ArmAtBoot && (SettingsStore.Damaged || Models.Damaged);
        Armed = Settings.ArmAtBoot && !DisarmedByDamage;
        if (Models.Current != null)
        {
            // The firmware may have changed since the push, so the known answer is checked again.
            var trial = new ModelTrial(Models.Current, parts, null);
            while (trial.Step() == Progress.Working)
            {
            }

            Classifier.Use(Models.Current, trial, Settings);
        }

        Apply(Settings);
    }

    public DeviceParts Parts { get; }

    public SlotPair Models { get; }

    public SlotPair SettingsStore { get; }

    public Sampler Sampler { get; }

    public Classifier Classifier { get; }

    public AskDesk Asks { get; }

    public CommandOutputs Outputs { get; }

    public OutputTest OutputTest { get; }

    public DeviceSettings Settings { get; private set; }

    public bool Armed { get; private set; }

    /// <summary>It should have armed at boot and did not. It holds until the user arms or disarms it.</summary>
    public bool DisarmedByDamage { get; private set; }

    public long UptimeMicroseconds => Parts.Clock.Microseconds - _bootedAt;

    /// <summary>How many hosts are running models of their own on injected frames.</summary>
    public int Injections { get; set; }

    /// <summary>Whether a host's request has the store, the amplifier or the flight recorder's disk to itself.</summary>
    public bool Reserved { get; set; }

    public DeviceState State =>
        Sampler.Lent || Sampler.OnTestSignal || Injections > 0 ? DeviceState.Testing
        : Sampler.Fault == AmplifierFault.NoData ? DeviceState.NoData
        : Sampler.Fault != AmplifierFault.None ? DeviceState.NoAmplifier
        : Classifier.IsRunning ? DeviceState.Running
        : Models.Current != null || Models.Damaged ? DeviceState.ModelUnusable
        : DeviceState.NoModel;

    public void Apply(DeviceSettings settings)
    {
        Settings = settings;
        Outputs.Apply(settings);
        Classifier.Apply(settings);
        _pacer.Apply(settings);
        Sampler.Apply(settings);
    }

    public void Arm(bool armed)
    {
        Armed = armed;
        DisarmedByDamage = false;
        if (!armed)
        {
            OutputTest.End();
            Outputs.Off();
            _pacer.Silence();
        }

        _panel.SoundArmed(armed);
    }

    public void Act(Decision decision, long now)
    {
        bool answered = Asks.IsOpen && Asks.Follow(decision);
        if (OutputTest.IsOn)
        {
            return;
        }

        if (decision.State != SignalState.Ok || !Armed || State != DeviceState.Running)
        {
            Outputs.Off();
        }
        else if (!_pacer.IsOn)
        {
            Outputs.Follow(decision, now);
            if (decision.Command != Decision.NoCommand)
            {
                _panel.SoundCommand();
            }
        }
        else if (answered && _pacer.CuedLatest && decision.Guess != Classifier.Runtime!.Model.RestClass)
        {
            Outputs.Begin(decision.Guess, now);
            _panel.SoundCommand();
        }
    }

    public void Tick(long now)
    {
        DeviceState state = State;
        if (OutputTest.IsOn)
        {
            OutputTest.Tick(now);
        }
        else if (state != DeviceState.Running || Sampler.IsSilent(now))
        {
            Outputs.Off();
        }
        else
        {
            Outputs.Tick(now);
        }

        if (Asks.IsOpen)
        {
            Asks.Tick(state == DeviceState.Running, now);
        }

        if (_pacer.IsOn)
        {
            Pace(state, now);
        }

        _panel.Tick(state, now);
        Sampler.Tick(now);
    }

    /// <summary>Leaves every pin off and the amplifier stopped.</summary>
    public void ShutDown()
    {
        Outputs.Off();
        Parts.Led?.Write(false);
        Parts.Buzzer?.Write(false);
        Parts.Amplifier.Stop();
    }

    private void Pace(DeviceState state, long now)
    {
        Decision? latest = Classifier.Latest;
        if (_pacer.Tick(state == DeviceState.Running && latest != null && latest.State == SignalState.Ok, Armed, now))
        {
            Outputs.Off();
            _panel.SoundCue();
        }
        else if (Settings.Hold && Asks.IsOpen && !OutputTest.IsOn)
        {
            Outputs.Off();
        }
    }

    // Settings from another board, whose card or flash this was, are passed over.
    private DeviceSettings? StoredSettings()
    {
        SlotRecord? record = SettingsStore.Current;
        DeviceSettings? stored = record == null
            ? null
            : DeviceSettings.Read(new ByteReader(record.Bytes, SlotRecord.HeaderBytes, record.Length));
        return stored != null && stored.Electrodes.Length == Parts.Amplifier.Channels && Gains.IsValid(stored.Gain)
            ? stored
            : null;
    }

    private DeviceSettings DefaultSettings()
    {
        byte[][] electrodes = new byte[Parts.Amplifier.Channels][];
        for (int i = 0; i < electrodes.Length; i++)
        {
            electrodes[i] = DeviceParts.Ascii(i < Parts.Electrodes.Length ? Parts.Electrodes[i] : "");
        }

        return new DeviceSettings(electrodes);
    }
}
