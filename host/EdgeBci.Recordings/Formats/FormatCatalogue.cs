using EdgeBci.Recordings.Formats.Edf;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Formats;

/// <summary>Chooses a file's reader by its content.</summary>
internal static class FormatCatalogue
{
    public static Draft Read(string path, ReadOptions options)
    {
        using FileStream stream = InputFile.Open(path);
        byte[] head = stream.Bytes(0, Math.Min(stream.Length, 4096), "start");
        return EdfHeader.Begins(head)
            ? EdfReader.Read(path, stream, options)
            : throw new InputException("It is not a recording in a format that we read. Export it as EDF or BDF.");
    }
}
