namespace EdgeBci.Device.Ports;

/// <summary>
/// An LED, a buzzer, a reset line or a command output. The adapter knows which level means what. One whose level can be read back
/// is also an <see cref="IInputPin"/>.
/// </summary>
internal interface IOutputPin
{
    void Write(bool active);
}
