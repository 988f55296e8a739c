using System.Buffers.Binary;
using EdgeBci.Core.Bytes;
using EdgeBci.Recordings.Reading;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Models.Files;

/// <summary>
/// The file beside a model, MODEL.cal: what the host keeps so that the model itself can stay small. Version 1, beside a model
/// of format 1, holds the calibration's trials. Version 2 holds sections. docs/reference/model-files.md lays out their bytes.
/// </summary>
/// <param name="Sections">The content of each, by its type.</param>
internal sealed record SideFile(IReadOnlyDictionary<int, byte[]> Sections)
{
    /// <summary>A <see cref="CalibrationMemory"/>, and the image of a format 1 model from the same calibration.</summary>
    public const int TrialsSection = 1, TwinSection = 2;

    private const int Magic = 0x43434245;
    private const int NewestVersion = 2;
    private const int HeaderBytes = 12, CrcBytes = 4;

    public static string PathBeside(string modelPath) => modelPath + ".cal";

    /// <exception cref="InputException">The file is absent, damaged, or of another model.</exception>
    public static SideFile Read(string path, ModelFile model)
    {
        try
        {
            return new FileInfo(path) is { Exists: true, Length: < int.MaxValue / 2 }
                ? Parse(File.ReadAllBytes(path), model, path)
                : throw Unusable(path, "is missing");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read {path}: {error.Message} Check its permissions.", error);
        }
    }

    /// <exception cref="InputException">The bytes are damaged, or of another model.</exception>
    public static SideFile Parse(byte[] bytes, ModelFile model, string name)
    {
        int Word(int offset) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(offset));
        string? fault = bytes.Length < HeaderBytes + CrcBytes || Word(0) != Magic ? "is not a calibration file"
            : Word(bytes.Length - CrcBytes) != Crc32.Of(bytes, 0, bytes.Length - CrcBytes) ? "is damaged"
            : Word(4) is < 1 or > NewestVersion ? $"has format version {Word(4)}, which this version of edgebci cannot read"
            : Word(8) != model.Model.Checksum ? "belongs to another model"
            : null;
        if (fault is not null)
        {
            throw Unusable(name, fault);
        }

        var reader = new ByteReader(bytes, HeaderBytes, bytes.Length - HeaderBytes - CrcBytes);
        Dictionary<int, byte[]> sections = Word(4) == 1 ? new() { [TrialsSection] = reader.Bytes(reader.Remaining) } : [];
        while (reader.Remaining > 0 && !reader.Failed)
        {
            sections[reader.Byte()] = reader.Bytes(reader.Int32());
        }

        return reader.Failed ? throw Unusable(name, "is damaged") : new SideFile(sections);
    }

    public byte[] ToBytes(ModelFile model)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        Array.ForEach([Magic, model.Model.Version == 1 ? 1 : NewestVersion, model.Model.Checksum], writer.Write);
        foreach ((int type, byte[] content) in Sections.OrderBy(section => section.Key))
        {
            if (model.Model.Version > 1)
            {
                writer.Write((byte)type);
                writer.Write(content.Length);
            }

            writer.Write(content);
        }

        writer.Write(Crc32.Of(stream.GetBuffer(), 0, (int)stream.Length));
        return stream.ToArray();
    }

    public static InputException Unusable(string path, string fault) => new(
        $"{path} {fault}.",
        $"{Operation.Train} writes it beside the model, to hold the calibration's trials: keep the two together, and adapt the "
        + $"trained model rather than an adapted one.");
}
