namespace EdgeBci.Core.Protocol;

/// <summary>The first byte of a packet. docs/reference/protocol.md gives each payload.</summary>
internal enum PacketType
{
    // Requests, from the host.
    Hello = 0x01,
    Status = 0x02,
    Subscribe = 0x03,
    Control = 0x04,
    Arm = 0x05,
    ReadSettings = 0x06,
    WriteSettings = 0x07,
    ReadAnswer = 0x08,
    Identify = 0x09,
    BeginUpload = 0x10,
    Upload = 0x11,
    Install = 0x12,
    Rollback = 0x13,
    ReadModel = 0x14,
    BeginInjection = 0x20,
    Inject = 0x21,
    ControlInjection = 0x22,
    EndInjection = 0x23,
    DriveOutput = 0x24,
    Check = 0x30,
    TestSignal = 0x31,
    ListLogs = 0x40,
    ReadLog = 0x41,

    // Replies, which carry their request's sequence number.
    Done = 0x80,
    Refused = 0x81,
    Working = 0x82,

    // Events, which are never acknowledged or sent again.
    Frames = 0xC0,
    Decision = 0xC1,
}
