namespace EdgeBci.Core.Protocol;

/// <summary>Why an amplifier gives no frames. The numbers are part of the protocol.</summary>
internal enum AmplifierFault
{
    None = 0,
    NoAmplifier = 1,
    WrongChip = 2,
    WrongChannelCount = 3,
    SettingsLost = 4,
    NoData = 5,
    BadData = 6,
    BusFailed = 7,
    NoDongle = 8,
    CytonOff = 9,
    NoDaisy = 10,
    StreamSilent = 11,
    StreamLost = 12,
    StreamChanged = 13,
}
