using System.IO.Compression;
using System.Text;

namespace EdgeBci.Recordings.Tests.Files;

/// <summary>One way of writing a take for each reader. The names of the files say nothing of their formats.</summary>
internal static class Specimens
{
    private static readonly Dictionary<string, Func<Take, byte[]>> Single = new()
    {
        ["EDF+"] = take => EdfFile.Of(take).ToBytes(),
        ["EDF with a trigger"] = take => EdfFile.Of(take, annotated: false).ToBytes(),
        ["BDF+"] = take => EdfFile.Of(take, bdf: true).ToBytes(),
        ["BDF with Status"] = take => EdfFile.Of(take, bdf: true, annotated: false).ToBytes(),
        ["GDF 1"] = take => GdfFile.Of(take, old: true),
        ["GDF 2"] = take => GdfFile.Of(take, old: false),
        ["XDF"] = take => XdfWriter.Of(take),
        ["XDF in gzip"] = take => Gzip(XdfWriter.Of(take)),
        ["FIF with annotations"] = take => FifWriter.Of(take, stim: false),
        ["FIF with a stim channel"] = take => FifWriter.Of(take, stim: true),
        ["CSV"] = take => Lines(TextFiles.Csv(take)),
        ["OpenBCI"] = take => Lines(TextFiles.OpenBci(take)),
        ["BrainFlow"] = take => Lines(TextFiles.BrainFlow(take)),
    };

    private static readonly Dictionary<string, Func<Take, BrainVisionFiles>> Triple = new()
    {
        ["BrainVision"] = take => BrainVisionFiles.Of(take),
        ["BrainVision by channel"] = take => BrainVisionFiles.Of(take, byChannel: true),
        ["BrainVision as text"] = take => BrainVisionFiles.Of(take, ascii: true),
    };

    public static IEnumerable<string> Names => Single.Keys.Concat(Triple.Keys);

    /// <summary>Gives the path to open.</summary>
    public static string Save(string name, Take take, string folder)
    {
        if (Triple.TryGetValue(name, out Func<Take, BrainVisionFiles>? files))
        {
            return files(take).Save(folder);
        }

        File.WriteAllBytes(Path.Combine(folder, "take.rec"), Single[name](take));
        return Path.Combine(folder, "take.rec");
    }

    public static byte[] Lines(IEnumerable<string> lines) => Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n");

    private static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
