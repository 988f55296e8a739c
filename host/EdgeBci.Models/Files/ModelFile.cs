using System.Buffers.Binary;
using System.Text;
using EdgeBci.Core;
using EdgeBci.Core.Image;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Models.Files;

/// <summary>A model image, checked and described for the host.</summary>
internal sealed class ModelFile
{
    private readonly TrainingNotes _notes;

    private ModelFile(byte[] image, Model model)
    {
        Image = image;
        Model = model;
        Channels = [.. model.ChannelNames.Select(Encoding.UTF8.GetString)];
        ClassNames = [.. model.ClassNames.Select(Encoding.UTF8.GetString)];
        _notes = TrainingNotes.Of(model);
    }

    public byte[] Image { get; }

    public Model Model { get; }

    /// <summary>The model in floating point.</summary>
    public ModelDesign Design => field ??= Quantiser.ToDesign(Model);

    public IReadOnlyList<string> Channels { get; }

    public IReadOnlyList<string> ClassNames { get; }

    public IReadOnlyList<string> ClassCodes => _notes.ClassCodes;

    public (double Start, double End) Interval => _notes.Interval;

    public string Method => _notes.Method;

    public Provenance Provenance => _notes.Provenance;

    /// <summary>Whether it has seen no signal of its wearer, as a starter has not.</summary>
    public bool IsUncalibrated => Design.WarmUpHops > 0;

    public double Rate => Model.RateMilliHz / 1000.0;

    /// <summary>The CRC-32 as users see it: eight hexadecimal digits.</summary>
    public string Checksum => $"{Model.Checksum:x8}";

    public static ModelFile Read(string path) => From(ReadStart(path, Model.MaxBytes + 1), path);

    /// <param name="name">What to call the image in an error.</param>
    public static ModelFile From(byte[] image, string name = "The image") =>
        new(image, ModelImage.Load(image, 0, image.Length, out ModelError error)
            ?? throw new InputException($"{name} {ModelErrors.Describe(error)}"));

    /// <summary>By its first bytes or, for one that is damaged there, by its extension.</summary>
    public static bool LooksLikeModel(string path) => FileKinds.Of(path) == FileKind.Regular
        && (path.EndsWith(".ebm", StringComparison.OrdinalIgnoreCase)
            || (ReadStart(path, 4) is { Length: 4 } start && BinaryPrimitives.ReadInt32LittleEndian(start) == ModelFormat.Magic));

    /// <summary>The names of the channels whose bits are set.</summary>
    public IEnumerable<string> ChannelsIn(long mask) => Channels.Where((_, c) => ((mask >> c) & 1) != 0);

    /// <summary>The format 1 model that the file beside this one keeps for older devices, or null if there is none.</summary>
    /// <exception cref="InputException">That file is damaged, or belongs to another model.</exception>
    public ModelFile? Twin(string modelPath) => SideFile.PathBeside(modelPath) is var path && File.Exists(path)
        && SideFile.Read(path, this).Sections.GetValueOrDefault(SideFile.TwinSection) is { } image
            ? From(image, $"The twin in {path}")
            : null;

    /// <summary>A model's file, and the calibration that belongs to it.</summary>
    public static IEnumerable<string> Files(string path) => [path, SideFile.PathBeside(path)];

    private static byte[] ReadStart(string path, int limit)
    {
        if (!File.Exists(path))
        {
            throw new InputException(Directory.Exists(path)
                ? $"{path} is a folder. Name a model file."
                : new Problem(
                    $"{path} does not exist.",
                    $"Check the path, or make the model with {Operation.Train}."));
        }

        try
        {
            using FileStream stream = File.OpenRead(path);
            byte[] bytes = new byte[limit];
            return bytes[..stream.ReadAtLeast(bytes, limit, throwOnEndOfStream: false)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot read {path}: {error.Message} Check its permissions.", error);
        }
    }
}
