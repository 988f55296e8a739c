using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Link.Checks;

/// <summary>Works out from a device's settings and decisions which pin should be on, and holds its pins to that.</summary>
internal sealed class PinCheck
{
    // Long enough for a relay, a meter or an eye, and within the half second after which the device lets go.
    private const int WalkMilliseconds = 200;

    private readonly DeviceConfig _config;
    private readonly ModelFile _model;
    private readonly List<Pin> _pins;
    private int _on = Decision.NoCommand;
    private long _since;

    /// <exception cref="DeviceException">The device has no pins.</exception>
    public PinCheck(DeviceClient client, ModelFile model)
    {
        (_config, _model) = (client.ReadConfig(), model);
        _pins = [.. _config.Pins.Index().Where(each => each.Item != null).Select(each => new Pin(each.Index, each.Item!.Value))];
        if (_pins.Count == 0)
        {
            throw new DeviceException(new Problem(
                $"The device at {client.Address} has no output pins to check.",
                $"Give it some with {Operation.Config.With(Setting.Pins)}."));
        }
    }

    /// <summary>False if the board can say only what it wrote to a pin.</summary>
    public bool ReadsBack => _pins.All(pin => pin.ReadBack);

    public IEnumerable<BenchCase> Cases => _pins.Select(pin => new BenchCase($"pin {pin.Number}", TimeSpan.Zero, pin.Failure)
    {
        Note = $"{Numbers.Count(pin.Commands, "command")}; {(pin.ReadBack ? "read back" : "as written, not read back")}",
    });

    /// <summary>Turns each pin on in turn, so that one whose class is never commanded is tried too.</summary>
    public void Walk(InjectedRun run)
    {
        foreach (Pin pin in _pins)
        {
            Judge(run.DriveOutput(pin.Class), pin.Class, $"with pin {pin.Number} alone driven");
            Thread.Sleep(WalkMilliseconds);
        }

        Judge(run.DriveOutput(Decision.NoCommand), Decision.NoCommand, "with no pin driven");
    }

    /// <param name="levels">As the device reported them with this decision.</param>
    public void Follow(Decision decision, int levels)
    {
        bool lasts = _config.Hold
            ? decision.Held == _on
            : (decision.Sample - _since) * 1_000_000 < (long)_config.PulseMilliseconds * _model.Model.RateMilliHz;
        if (decision is { State: SignalState.Ok, Command: not Decision.NoCommand })
        {
            (_on, _since) = (decision.Command, decision.Sample);
            _pins.ForEach(pin => pin.Commands += pin.Class == _on ? 1 : 0);
        }
        else if (decision.State != SignalState.Ok || !lasts)
        {
            _on = Decision.NoCommand;
        }

        Judge(levels, _on, $"at {Numbers.Show(decision.Sample / _model.Rate)} s");
    }

    private void Judge(int levels, int expected, string when)
    {
        foreach (Pin pin in _pins)
        {
            bool on = ((levels >> pin.Class) & 1) != 0;
            pin.ReadBack = ((levels >> (ModelFormat.MaxClasses + pin.Class)) & 1) != 0;
            pin.Failure ??= on == (pin.Class == expected) ? null : $"it is {(on ? "on" : "off")} {when}, and should not be";
        }
    }

    private sealed record Pin(int Class, int Number)
    {
        public int Commands { get; set; }

        public bool ReadBack { get; set; }

        public string? Failure { get; set; }
    }
}
