using EdgeBci.Core;

namespace EdgeBci;

/// <summary>
/// Runs a model frame by frame with the device's own integer code, so the same frames give the same decisions as on a device.
/// It reads no clock, and allocates nothing once made. One thread at a time may use it.
/// </summary>
public sealed class ModelRunner
{
    private readonly Model _model;
    private readonly Runtime _runtime;
    private readonly PendingControls _controls = new();

    /// <summary>Starts from the model's calibration.</summary>
    public ModelRunner(Model model, Adaptation adaptation = Adaptation.On)
    {
        ArgumentNullException.ThrowIfNull(model);
        _model = model;
        _runtime = Runtime.For(model.File.Model);
        _controls.Add(ControlKind.Adaptation, (int)Arguments.Mode(adaptation));
    }

    /// <summary>While it is set, the runner keeps what it has learned and learns no more.</summary>
    public bool Frozen
    {
        get => _controls.ValueOf(ControlKind.Freeze) != 0;
        set => _controls.Add(ControlKind.Freeze, value ? 1 : 0);
    }

    /// <summary>Takes the next frame, which must come at <see cref="Model.Rate"/>.</summary>
    /// <returns>A decision about four times a second, and null in between.</returns>
    public Decision? Push(Frame frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        ArgumentOutOfRangeException.ThrowIfNotEqual(frame.Channels, _model.Channels.Count);

        return _controls.Push(_runtime, frame.Counts) ? new Decision(_runtime.Decision, _model) : null;
    }

    /// <summary>
    /// Forgets what was learned, and starts again from the calibration. Call it when the headset is put on again.
    /// </summary>
    public void Reset() => _controls.Add(ControlKind.Reset, 0);

    /// <summary>A channel's health at the latest decision. The runner carries on without a bad channel while it can.</summary>
    /// <param name="channel">Its place in <see cref="Model.Channels"/>.</param>
    public SignalState StateOf(int channel) => (SignalState)_runtime.Decision.Channels[channel];
}
