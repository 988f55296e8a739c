using System.Text;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Models.Design;

namespace EdgeBci.Models.Images;

/// <summary>The part of a model image that only the host reads: how it was trained, and so how to score it.</summary>
/// <param name="ClassCodes">One text a class, which holds all its codes.</param>
internal sealed record TrainingNotes(string Method, IReadOnlyList<string> ClassCodes, (double Start, double End) Interval)
{
    // A date is 16 bits of days after this one, and 0 where there is none.
    private static readonly DateOnly Epoch = new(1969, 12, 31);

    /// <summary>It comes last, and only if there is any. Release 1 reads no further than the codes.</summary>
    public Provenance Provenance { get; init; } = Provenance.None;

    /// <summary>An image without them is scored on its class names, from 0.5 to 3.5 s.</summary>
    public static TrainingNotes Of(Model model)
    {
        var reader = new ByteReader(model.Training, 0, model.Training.Length);
        (double, double) interval = (reader.Int32() / 1000.0, reader.Int32() / 1000.0);
        string[] texts = [.. Enumerable.Range(0, 1 + model.ClassNames.Length)
            .Select(_ => Encoding.UTF8.GetString(reader.Text()))];
        return reader.Failed
            ? new TrainingNotes("unknown", [.. model.ClassNames.Select(Encoding.UTF8.GetString)], (0.5, 3.5))
            : new TrainingNotes(texts[0], texts[1..], interval) { Provenance = ReadProvenance(reader) };
    }

    /// <summary>Each as a length byte and UTF-8.</summary>
    public static void WriteTexts(BinaryWriter writer, IEnumerable<string> texts)
    {
        foreach (string text in texts)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            writer.Write(bytes.Length <= byte.MaxValue
                ? (byte)bytes.Length
                : throw new InputException($"The name '{text[..40]}...' is longer than a model's 255 bytes. Use a shorter one."));
            writer.Write(bytes);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write((int)Math.Round(Interval.Start * 1000));
        writer.Write((int)Math.Round(Interval.End * 1000));
        WriteTexts(writer, [Method, .. ClassCodes]);
        if (Provenance is not { Wearer: null, History: [] })
        {
            WriteTexts(writer, [Provenance.Wearer ?? ""]);
            writer.Write((byte)Provenance.History.Count);
            foreach (Sitting sitting in Provenance.History)
            {
                int? day = sitting.Date?.DayNumber - Epoch.DayNumber;
                writer.Write((ushort)(day is > 0 and <= ushort.MaxValue ? day : 0));
                writer.Write(sitting.Trials);
                writer.Write(ushort.CreateSaturating(sitting.Sittings));
            }
        }
    }

    private static Provenance ReadProvenance(ByteReader reader)
    {
        const int MostTrials = int.MaxValue / 512;
        string wearer = Encoding.UTF8.GetString(reader.Text());
        Sitting[] history = [.. Enumerable.Range(0, reader.Byte()).Select(_ => new Sitting(
            reader.UInt16() is > 0 and int day ? Epoch.AddDays(day) : null,
            Math.Clamp(reader.Int32(), 0, MostTrials),
            reader.UInt16()))];
        return reader.Failed ? Provenance.None : new Provenance(wearer == "" ? null : wearer, history);
    }
}
