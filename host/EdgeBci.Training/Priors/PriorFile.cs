using System.Globalization;
using System.Text;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Priors;

/// <summary>
/// The prior as text. After the remarks comes a line of channels, and then a line for each subject, whose fields are the
/// name, the fingerprints, and the lower triangle of the contrast in thousandths.
/// </summary>
internal static class PriorFile
{
    public const string Credit = "EEG Motor Movement/Imagery Dataset 1.0.0 (Schalk, McFarland, Hinterberger, Birbaumer and "
        + "Wolpaw 2004; PhysioNet, doi:10.13026/C28G6P; Open Data Commons Attribution licence)";

    private const string Resource = "physionet.prior";
    private const double Unit = 1e-3;

    public static Population ReadShipped()
    {
        using var reader = new StreamReader(typeof(PriorFile).Assembly.GetManifestResourceStream(Resource)!);
        return Parse(reader.ReadToEnd());
    }

    public static Population Parse(string text)
    {
        string[][] lines = [.. text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Where(line => !line.StartsWith('#')).Select(line => line.Split('\t'))];
        return new Population(lines[0], [.. lines.Skip(1).Select(fields => new PriorTerm(
            fields[0],
            [.. fields[1].Split(' ').Select(print => ulong.Parse(print, NumberStyles.HexNumber, CultureInfo.InvariantCulture))],
            FromTriangle(lines[0].Length, fields[2].Split(' '))))]);
    }

    public static byte[] ToBytes(Population population, string credit)
    {
        static string Plain(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
        string[] lines =
        [
            "# EdgeBci prior: right hand against left, a line for each subject.",
            $"# Learned from: {Plain(credit)}",
            string.Join('\t', population.Channels),
            .. population.Terms.Select(term => string.Join(
                '\t',
                Plain(term.Subject),
                string.Join(' ', term.Fingerprints.Select(print => $"{print:x16}")),
                Triangle(term.Contrast))),
        ];
        return Encoding.UTF8.GetBytes(string.Join('\n', lines) + '\n');
    }

    private static string Triangle(Matrix<double> matrix) => string.Join(' ', matrix.EnumerateRows()
        .SelectMany((row, i) => row.Take(i + 1))
        .Select(value => ((int)Math.Round(value / Unit)).ToString(CultureInfo.InvariantCulture)));

    private static Matrix<double> FromTriangle(int size, string[] values) => Matrix<double>.Build.Dense(size, size, (i, j) =>
        Unit * int.Parse(values[(Math.Max(i, j) * (Math.Max(i, j) + 1) / 2) + Math.Min(i, j)], CultureInfo.InvariantCulture));
}
