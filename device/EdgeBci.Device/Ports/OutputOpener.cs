namespace EdgeBci.Device.Ports;

/// <summary>Opens a pin as an output that is off. Null if the board lacks the pin or needs it for itself.</summary>
internal delegate IOutputPin? OutputOpener(int pin);
