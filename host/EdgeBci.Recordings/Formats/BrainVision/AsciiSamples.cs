using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Formats.BrainVision;

/// <summary>BrainVision samples exported as text: a line for each sample, or for each channel.</summary>
internal static class AsciiSamples
{
    public static (ISampleSource Source, long Samples) Open(string path, IniFile header, int channels, bool byChannel)
    {
        int skipLines = (int)header.Number("ASCII Infos", "SkipLines", 0);
        int skipColumns = (int)header.Number("ASCII Infos", "SkipColumns", 0);
        IEnumerable<double[]> Rows() => Lines(path).Skip(skipLines)
            .Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words.Length > 0)
            .Select(words => words.Skip(skipColumns).Select(Parse).ToArray());

        KeyValuePair<int, int>[] shapes = [.. Rows().CountBy(row => row.Length)];
        if (shapes is not [var (width, rows)] || (byChannel ? rows : width) != channels)
        {
            throw new InputException($"Its lines do not form a table of {channels} channels. Export it again, as binary.");
        }

        int samples = byChannel ? width : rows;
        return (new LazyColumns(samples, Fill), samples);

        void Fill(int[] slots, double[][] columns)
        {
            foreach ((int line, double[] row) in Rows().Take(rows).Index().Where(row => row.Item.Length == width))
            {
                for (int i = 0; i < slots.Length; i++)
                {
                    if (!byChannel)
                    {
                        columns[i][line] = row[slots[i]];
                    }
                    else if (slots[i] == line)
                    {
                        row.CopyTo(columns[i], 0);
                    }
                }
            }
        }
    }

    private static IEnumerable<string> Lines(string path)
    {
        using StreamReader reader = TextDecoding.OpenText(path);
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    private static double Parse(string text) => Numbers.TryParse(text, out double value) ? value
        : text.Equals("NaN", StringComparison.OrdinalIgnoreCase) ? double.NaN
        : throw new InputException($"It holds '{text}' where a number belongs. Check SkipLines and SkipColumns in its header.");
}
