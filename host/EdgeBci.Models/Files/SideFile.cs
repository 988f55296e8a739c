using System.Buffers.Binary;
using EdgeBci.Core.Bytes;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Outputs;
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

    /// <summary>What an update needs besides the trials.</summary>
    public const int ExperienceSection = 3;

    private const int Magic = 0x43434245;
    private const int NewestVersion = 2;
    private const int HeaderBytes = 12, CrcBytes = 4;

    public static string PathBeside(string modelPath) => modelPath + ".cal";

    /// <summary>Where a new side file waits until its model is in place: see <see cref="TrainedFiles.Save"/>.</summary>
    public static string Waiting(string path) => (Places.Resolve(path) ?? path) + ".next";

    /// <exception cref="InputException">The file is absent, damaged, or of another model.</exception>
    public static SideFile Read(string path, ModelFile model) =>
        Parse(Bytes(InForce(path, model)), model, path);

    /// <summary>The file's bytes, unchecked, or null if it cannot be read. For those who may never need it.</summary>
    public static byte[]? BytesIfAny(string path, ModelFile model)
    {
        try
        {
            return Bytes(InForce(path, model));
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Whether a path holds this model's side file, whole.</summary>
    public static bool IsOf(string path, ModelFile model) => Bytes(path) is { } bytes && Fault(bytes, model) is null;

    /// <exception cref="InputException">The bytes are missing, damaged, or of another model.</exception>
    public static SideFile Parse(byte[]? bytes, ModelFile model, string name)
    {
        bytes = bytes ?? throw Unusable(name, "is missing");
        if (Fault(bytes, model) is { } fault)
        {
            throw Unusable(name, fault);
        }

        var reader = new ByteReader(bytes, HeaderBytes, bytes.Length - HeaderBytes - CrcBytes);
        Dictionary<int, byte[]> sections = bytes[4] == 1 ? new() { [TrialsSection] = reader.Bytes(reader.Remaining) } : [];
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
        $"{Operation.Train} writes it beside the model, to hold the calibration's trials: keep the two together. An adapted or "
        + $"pulled model has none, so use the trained model rather than that, or train again.");

    private static string InForce(string path, ModelFile model) => IsOf(Waiting(path), model) ? Waiting(path) : path;

    private static string? Fault(byte[] bytes, ModelFile model)
    {
        int Word(int offset) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(offset));
        return bytes.Length < HeaderBytes + CrcBytes || Word(0) != Magic ? "is not a calibration file"
            : Word(bytes.Length - CrcBytes) != Crc32.Of(bytes, 0, bytes.Length - CrcBytes) ? "is damaged"
            : Word(4) is < 1 or > NewestVersion ? $"has format version {Word(4)}, which this version of edgebci cannot read"
            : Word(8) != model.Model.Checksum ? "belongs to another model"
            : null;
    }

    private static byte[]? Bytes(string path)
    {
        try
        {
            return FileKinds.Of(Path.GetFullPath(path)) == FileKind.Regular
                && new FileInfo(path) is { Exists: true, Length: < int.MaxValue / 2 } ? File.ReadAllBytes(path) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read {path}: {error.Message} Check its permissions.", error);
        }
    }
}
