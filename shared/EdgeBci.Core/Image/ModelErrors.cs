namespace EdgeBci.Core.Image;

/// <summary>The cause and the fix of each <see cref="ModelError"/>, as the end of a sentence about the file.</summary>
internal static class ModelErrors
{
    private const string CopyAgain = " Copy it again in binary mode, or train it again.";

    public static string Describe(ModelError error) => error switch
    {
        ModelError.None => "is a valid model.",
        ModelError.NotAModel => "is not an EdgeBci model. Give a file that 'edgebci train' wrote.",
        ModelError.NewerVersion => "was made by a newer EdgeBci. Update this program.",
        ModelError.WrongLength => "is damaged: it is not as long as its header says." + CopyAgain,
        ModelError.WrongChecksum => "is damaged: its checksum is wrong." + CopyAgain,
        _ => "is damaged: it holds values that no model has." + CopyAgain,
    };
}
