namespace EdgeBci.Core;

/// <summary>The names that users see; nanoFramework cannot name an enum's values.</summary>
internal static class SignalStates
{
    public static string Name(SignalState state) => state switch
    {
        SignalState.Ok => "ok",
        SignalState.Settling => "settling",
        SignalState.Railed => "railed",
        SignalState.Flat => "flat",
        SignalState.LeadOff => "lead-off",
        SignalState.Noisy => "noisy",
        SignalState.Bridged => "bridged",
        SignalState.Spike => "spike",
        SignalState.Muscle => "muscle",
        SignalState.Gap => "gap",
        SignalState.WrongRate => "wrong-rate",
        SignalState.TooFewChannels => "too-few-channels",
        SignalState.NoWearer => "no-wearer",
        SignalState.Mismatch => "mismatch",
        SignalState.Mains => "mains",
        _ => "unknown",
    };
}
