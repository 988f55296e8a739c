using System.Text;

namespace EdgeBci.Recordings.Tests.Files;

/// <summary>Writes raw FIF as MNE lays it out, cropped so that its first sample is not number 0.</summary>
internal static class FifWriter
{
    private const int FirstSample = 1000;

    /// <param name="skippedSecond">A second to write as a skip.</param>
    public static byte[] Of(Take take, bool stim, int skippedSecond = -1)
    {
        List<byte> file = [];
        void Tag(int kind, int type, IEnumerable<byte> data) =>
            file.AddRange([.. Int(kind), .. Int(type), .. Int(data.Count()), .. Int(0), .. data]);
        void Block(int kind, Action content)
        {
            Tag(104, 3, Int(kind));
            content();
            Tag(105, 3, Int(kind));
        }

        void Channel(string name, int kind, double step) => Tag(203, 30,
            [.. new byte[8], .. Int(kind), .. Float(1), .. Float(step), .. new byte[52], .. Int(107), .. Int(0),
                .. Encoding.ASCII.GetBytes(name.PadRight(16, '\0'))]);

        Tag(100, 31, new byte[20]);
        Block(101, () =>
        {
            Tag(201, 4, Float(take.Rate));
            Array.ForEach(take.Names, name => Channel(name, 2, Take.Step * 1e-6));
            Array.ForEach(stim ? ["cues"] : (string[])[], name => Channel(name, 3, 1));
        });
        Block(3810, () =>
        {
            (int Sample, int Code)[] events = stim ? [] : take.Events;
            Tag(3568, 4, events.SelectMany(e => Float((e.Sample + FirstSample) / take.Rate)));
            Tag(3569, 4, events.SelectMany(e => Float((e.Sample + FirstSample) / take.Rate)));
            Tag(206, 10, Encoding.UTF8.GetBytes(string.Join(':', events.Select(e => e.Code))));
        });
        Block(102, () =>
        {
            Tag(208, 3, Int(FirstSample));
            foreach ((int second, int[] part) in Enumerable.Range(0, take.Samples).Chunk((int)take.Rate).Index())
            {
                byte[] data = [.. part.SelectMany(n => take.Steps.Select(c => (double)c[n]).Concat(stim ? [take.CodeAt(n)] : []))
                    .SelectMany(Float)];
                Tag(second == skippedSecond ? 301 : 300, second == skippedSecond ? 3 : 4, second == skippedSecond
                    ? Int(1)
                    : data);
            }
        });
        return [.. file];
    }

    private static byte[] Int(int value) => [.. BitConverter.GetBytes(value).Reverse()];

    private static byte[] Float(double value) => [.. BitConverter.GetBytes((float)value).Reverse()];
}
