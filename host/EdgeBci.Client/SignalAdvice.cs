using EdgeBci.Core;

namespace EdgeBci.Client;

/// <summary>What a wearer can do about each state of the signal.</summary>
internal static class SignalAdvice
{
    public static string For(SignalState state) => state switch
    {
        SignalState.Ok => "",
        SignalState.Settling => "The filters are settling. Wait a few seconds.",
        SignalState.Railed => "An input is at the end of its range. Reseat its electrode, or lower the gain.",
        SignalState.Flat => "An input does not move. Check its lead.",
        SignalState.LeadOff => "An electrode is off the skin. Press it through the hair.",
        SignalState.Noisy => "An electrode is far noisier than the others. Reseat it.",
        SignalState.Bridged => "Two electrodes give the same signal. Dry the skin between them.",
        SignalState.Spike => "An electrode has popped or been knocked. Keep still.",
        SignalState.Muscle => "Muscle drowns the signal. Relax jaw, brow and neck.",
        SignalState.Gap => "Samples are being lost. Check the radio link, or the load on the device.",
        SignalState.WrongRate => "The amplifier does not run at its declared rate. Check its clock and the board profile.",
        SignalState.TooFewChannels => "Too few electrodes have contact. Reseat the headset, its reference and its bias.",
        SignalState.NoWearer => "Nobody seems to be wearing the headset. Put it on, and check its reference and its bias.",
        SignalState.Mismatch =>
            "The signal does not fit this model. Check that no two leads are swapped and that the model is this wearer's; "
            + "if both hold, record a new calibration.",
        SignalState.Mains =>
            "Mains hum is too strong to remove. Reseat the reference and the bias, and move away from chargers and cables.",
        _ => "The device is newer than this program. Update edgebci.",
    };
}
