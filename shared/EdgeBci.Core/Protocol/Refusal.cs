namespace EdgeBci.Core.Protocol;

/// <summary>Why a device refuses a request. A detail follows it; the host has the words for both.</summary>
internal enum Refusal
{
    None = 0,

    /// <summary>The device has restarted, or has given up on a silent host.</summary>
    NotGreeted = 1,
    UnknownRequest = 2,
    Malformed = 3,

    /// <summary>Another host is changing or testing the device.</summary>
    Busy = 4,

    /// <summary>The detail is the most bytes that the device holds.</summary>
    ModelTooLarge = 5,

    /// <summary>The detail is a <c>ModelError</c>.</summary>
    ModelInvalid = 6,

    /// <summary>The model is beyond the microcontroller profile.</summary>
    ModelTooHeavy = 7,

    /// <summary>The detail is the model's rate in mHz.</summary>
    WrongRate = 8,

    /// <summary>The detail is the position in the model of a channel that no input has.</summary>
    MissingChannel = 9,
    KnownAnswerFailed = 10,
    StorageFailed = 11,
    NoPreviousModel = 12,
    NoModel = 13,

    /// <summary>The frames come from an amplifier that the device does not control.</summary>
    NoSelfTest = 14,
    NotSupported = 15,

    /// <summary>The detail is the number of inputs.</summary>
    WrongInputCount = 16,
    BadGain = 17,

    /// <summary>The detail is the pin.</summary>
    BadPin = 18,
    BadValue = 19,
    NoSuchLog = 20,

    /// <summary>The model is of format 1, which cannot be asked.</summary>
    NoAsks = 21,

    /// <summary>The detail is the number of hosts that it serves at once.</summary>
    TooManyHosts = 22,
}
