using EdgeBci.Core;
using EdgeBci.Models.Images;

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

        return _controls.Push(_runtime, frame.Counts)
            ? new Decision(_runtime.Decision, _model.File, _runtime.Decision.Sample / _model.Rate)
            : null;
    }

    /// <summary>
    /// Asks the wearer for one of the classes, from the next frame on: call it as you show the prompt. A later decision holds
    /// the <see cref="Decision.Answer"/>, as soon as the model is sure enough or its time is up. An open ask is dropped.
    /// </summary>
    /// <param name="within">From 1 to 60 seconds.</param>
    /// <param name="confidence">From 0.5 to 0.999. By default the model's own, which is usually 0.9.</param>
    /// <exception cref="InputException">Either is out of range, or the model is of format 1.</exception>
    public void Ask(double within = 4, double? confidence = null) =>
        _controls.Add(ControlKind.Ask, _model.FormatVersion > 1 ? new Question(within, confidence).Value : throw NoAsks());

    /// <summary>Drops an open ask, which then gets no answer.</summary>
    public void CancelAsk() => _controls.Add(ControlKind.Ask, AskValue.Cancel);

    /// <summary>
    /// Forgets what was learned, and starts again from the calibration. Call it when the headset is put on again.
    /// </summary>
    public void Reset() => _controls.Add(ControlKind.Reset, 0);

    /// <summary>A channel's health at the latest decision. The runner carries on without a bad channel while it can.</summary>
    /// <param name="channel">Its place in <see cref="Model.Channels"/>.</param>
    public SignalState StateOf(int channel) => (SignalState)_runtime.Decision.Channels[channel];

    private static InputException NoAsks() =>
        new($"A model of format 1 cannot answer asks. Train it again with {nameof(TrainingOptions)}.FormatVersion = 2.");
}
