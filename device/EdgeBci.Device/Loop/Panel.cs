using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Outputs;

namespace EdgeBci.Device.Loop;

/// <summary>
/// The LED, the buzzer and the button: all that a wearer has when no host is near. docs/reference/outputs.md lists the codes.
/// </summary>
internal sealed class Panel(Headset headset)
{
    private const int LostAfterMicroseconds = 3_000_000;
    private const int ShowMicroseconds = 200_000;

    // These follow the numbers of DeviceState, whose codes they join.
    private const int CannotPace = 6;
    private const int DisarmedByDamage = 7;

    private readonly Blinker _led = new(headset.Parts.Led, 150_000);
    private readonly Blinker _buzzer = new(headset.Parts.Buzzer, 50_000);
    private readonly Button? _button = headset.Parts.Button == null ? null : new Button(headset.Parts.Button);
    private long _lastInControl;
    private long _nextShow;
    private bool _hadControl;

    public void SoundArmed(bool armed) => _buzzer.Play(armed ? 1 : 0, armed ? 0 : 2);

    public void SoundCommand() => _buzzer.Play(0, 1);

    public void SoundCue() => _buzzer.Play(1, 0);

    public void Tick(DeviceState state, long now)
    {
        if (_button != null)
        {
            Obey(_button.Tick(now));
        }

        Decision? latest = headset.Classifier.Latest;
        SignalState signal = latest == null ? SignalState.Settling : latest.State;
        WarnOfLostControl(state == DeviceState.Running && signal == SignalState.Ok, now);
        _buzzer.Tick(now);

        // A code is played to its end, so that it can be counted even if its cause has passed.
        if (!_led.Tick(now) && now >= _nextShow)
        {
            _nextShow = now + ShowMicroseconds;
            Show(state, signal, latest != null && latest.CalibrationDue);
        }
    }

    private void Obey(Gesture gesture)
    {
        Classifier classifier = headset.Classifier;
        if (gesture == Gesture.Threshold)
        {
            _buzzer.Play(0, 1);
        }
        else if (gesture == Gesture.Press)
        {
            headset.Arm(!headset.Armed);
        }
        else if (gesture == Gesture.Hold && classifier.Control(ControlKind.Freeze, classifier.Frozen ? 0 : 1))
        {
            _buzzer.Play(1, classifier.Frozen ? 1 : 2);
        }
        else if (gesture == Gesture.LongHold && classifier.Control(ControlKind.Reset, 0))
        {
            classifier.Control(ControlKind.Freeze, 0);
            _buzzer.Play(2, 0);
        }
    }

    private void WarnOfLostControl(bool inControl, long now)
    {
        if (inControl)
        {
            _lastInControl = now;
            _hadControl = headset.Armed;
        }
        else if (_hadControl && now - _lastInControl >= LostAfterMicroseconds)
        {
            _hadControl = false;
            _buzzer.Play(0, 4);
        }
    }

    private void Show(DeviceState state, SignalState signal, bool calibrationDue)
    {
        if (state != DeviceState.Running)
        {
            _led.Play(2, (int)state);
        }
        else if (headset.DisarmedByDamage)
        {
            _led.Play(2, DisarmedByDamage);
        }
        else if (headset.Settings.PacesAsks && !headset.Classifier.TakesAsks)
        {
            _led.Play(2, CannotPace);
        }
        else if (signal != SignalState.Ok)
        {
            _led.Play(0, (int)signal);
        }
        else if (calibrationDue)
        {
            _led.Play(3, 0);
        }
        else
        {
            int input = headset.Classifier.FirstBadInput();
            if (input < 0 && headset.Armed)
            {
                _led.Set(true);
            }
            else
            {
                _led.Play(1, input + 1);
            }
        }
    }
}
