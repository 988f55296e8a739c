namespace EdgeBci.Core;

/// <summary>Why an image is not a model. The numbers are part of the protocol.</summary>
internal enum ModelError
{
    None = 0,
    NotAModel = 1,
    NewerVersion = 2,
    WrongLength = 3,
    WrongChecksum = 4,
    Malformed = 5,
}
