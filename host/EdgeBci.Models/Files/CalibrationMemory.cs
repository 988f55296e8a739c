using System.Buffers.Binary;
using EdgeBci.Core.Bytes;
using EdgeBci.Recordings.Wording;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Models.Files;

/// <summary>
/// The labelled trials of a calibration, for the adaptations that fit filters again. It lives in a file beside the model, so
/// that the model stays small. docs/reference/batch-adaptation.md lays out its bytes.
/// </summary>
/// <param name="Covariances">For each band, each trial's covariance in the model's whitened space.</param>
internal sealed record CalibrationMemory(IReadOnlyList<int> Labels, IReadOnlyList<Matrix<double>[]> Covariances)
{
    private const int Magic = 0x43434245;
    private const int Version = 1;
    private const int HeaderBytes = 16, CrcBytes = 4;

    public static string PathBeside(string modelPath) => modelPath + ".cal";

    /// <exception cref="InputException">The file is absent, damaged, or of another model.</exception>
    public static CalibrationMemory Read(string path, ModelFile model)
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
    public static CalibrationMemory Parse(byte[] bytes, ModelFile model, string name)
    {
        int Word(int offset) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(offset));
        int[] ranks = [.. model.Design.Bands.Select(band => band.Whitener.RowCount)];
        string? fault = bytes.Length < HeaderBytes + CrcBytes || Word(0) != Magic ? "is not a calibration file"
            : Word(bytes.Length - CrcBytes) != Crc32.Of(bytes, 0, bytes.Length - CrcBytes) ? "is damaged"
            : Word(4) != Version ? $"has format version {Word(4)}, which this version of edgebci cannot read"
            : Word(8) != model.Model.Checksum ? "belongs to another model"
            : Word(12) < 2 || Word(12) * (1 + ranks.Sum(rank => 2L * rank * (rank + 1))) > bytes.Length - HeaderBytes - CrcBytes
                ? "is damaged"
            : null;
        if (fault is not null)
        {
            throw Unusable(name, fault);
        }

        using var reader = new BinaryReader(new MemoryStream(bytes, HeaderBytes, bytes.Length - HeaderBytes));
        int[] labels = [.. reader.ReadBytes(Word(12)).Select(label => (int)label)];
        Matrix<double>[][] covariances = [.. ranks.Select(rank => labels.Select(_ => ReadTriangle(reader, rank)).ToArray())];
        return labels.Distinct().Order().SequenceEqual([0, 1]) && covariances.All(band => band.All(IsPlausible))
            ? new CalibrationMemory(labels, covariances)
            : throw Unusable(name, "is damaged");
    }

    public byte[] ToBytes(ModelFile model)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        Array.ForEach([Magic, Version, model.Model.Checksum, Labels.Count], writer.Write);
        writer.Write([.. Labels.Select(label => (byte)label)]);
        foreach (Matrix<double> covariance in Covariances.SelectMany(band => band))
        {
            foreach (var (row, column) in Triangle(covariance.RowCount))
            {
                writer.Write((float)covariance.At(row, column));
            }
        }

        writer.Write(Crc32.Of(stream.GetBuffer(), 0, (int)stream.Length));
        return stream.ToArray();
    }

    private static bool IsPlausible(Matrix<double> covariance) => covariance.ForAll(double.IsFinite) && covariance.Trace() > 0;

    private static Matrix<double> ReadTriangle(BinaryReader reader, int order)
    {
        Matrix<double> matrix = Matrix<double>.Build.Dense(order, order);
        foreach (var (row, column) in Triangle(order))
        {
            matrix[row, column] = matrix[column, row] = reader.ReadSingle();
        }

        return matrix;
    }

    private static IEnumerable<(int Row, int Column)> Triangle(int order) =>
        Enumerable.Range(0, order).SelectMany(row => Enumerable.Range(0, row + 1), (row, column) => (row, column));

    private static InputException Unusable(string path, string fault) => new(
        $"{path} {fault}.",
        $"{Operation.Train} writes it beside the model, to hold the calibration's trials: keep the two together, and adapt the "
        + $"trained model rather than an adapted one.");
}
