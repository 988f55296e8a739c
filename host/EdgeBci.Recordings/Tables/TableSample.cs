using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Tables;

/// <summary>The first rows of a text file, split at the separator under which they hold the largest share of numbers.</summary>
internal sealed class TableSample
{
    private const int MostCharacters = 1 << 20;
    private const int MostRows = 400;

    // In order of preference: a comma may also be a decimal mark, and a space may only follow a comma.
    private const string Separators = "\t;|, ";

    private TableSample(string text, char separator, bool whole)
    {
        Separator = separator;
        using var reader = new TableReader(new StringReader(text), separator);
        while (Rows.Count < MostRows && reader.Next())
        {
            if (!reader.IsBlank)
            {
                Rows.Add((reader.Line, reader.ToArray()));
            }
        }

        if (!whole && Rows.Count is > 1 and < MostRows)
        {
            Rows.RemoveAt(Rows.Count - 1);
        }

        // Titles and headers come first, so the rows with numbers in them, from the end, show the table's shape.
        string[][] body = [.. Rows.Select(row => row.Cells).Where(row => row.Any(Cells.IsValue))];
        body = body[(body.Length / 3)..];
        Width = (int)body.Select(row => (double)Filled(row)).Median();
        int[] values = new int[Math.Min(Width, 4 * Limits.Channels)];
        int[] texts = new int[values.Length];
        foreach ((int column, string cell) in body.SelectMany(row => row.Take(values.Length).Index())
            .Where(cell => !Cells.IsMissing(cell.Item)))
        {
            (Cells.IsValue(cell) ? values : texts)[column]++;
        }

        Numeric = [.. Enumerable.Range(0, values.Length).Where(column => values[column] > texts[column])];
        Score = body.Length * 10 < Rows.Count || Numeric.Length == 0 ? 0
            : Width == 1 && body.All(row => row.Length == 1) ? double.Epsilon
            : (double)values.Sum() / (values.Sum() + texts.Sum());
    }

    public char Separator { get; }

    /// <summary>Those that are not blank.</summary>
    public List<(int Line, string[] Cells)> Rows { get; } = [];

    /// <summary>The usual number of cells in a row of data, up to its last that is filled.</summary>
    public int Width { get; }

    public int[] Numeric { get; }

    private double Score { get; }

    public static TableSample Take(string path)
    {
        using StreamReader reader = TextDecoding.OpenText(path);
        char[] start = new char[Math.Min(MostCharacters, reader.BaseStream.Length + 1)];
        string text = new(start, 0, reader.ReadBlock(start));
        if (ForeignFormats.Pointer(text) is { } pointer)
        {
            throw new InputException(pointer);
        }

        // Spaces are a last resort, because they also part dates from times and words from words.
        TableSample[] tried = [.. Separators.Where(c => c == ',' || text.Contains(c))
            .Select(c => new TableSample(text, c, text.Length < start.Length))];
        TableSample best = tried.MaxBy(sample => sample.Score * (sample.Separator == ' ' ? 0.6 : 1))!;
        return best.Score > 0 ? best : throw new InputException(
            "It holds no rows of numbers, so it is no table that we can read. "
            + "Check that it is the right file, and that the export finished.");
    }

    public static int Filled(string[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;

    /// <summary>The first row of data that another follows: a title may hold a number, but has a header after it.</summary>
    public int FirstDataRow(bool numericHeader)
    {
        bool[] data = [.. Rows.Select(row => IsData(row.Cells)), true];
        int first = Enumerable.Range(0, Rows.Count).FirstOrDefault(
            i => data[i] && (data[i + 1] || Rows[i].Cells.Count(Cells.IsValue) >= Math.Max(Numeric.Length, 2)), -1);
        if (first < 0)
        {
            throw new InputException("Its rows do not form a table. Check that each has the same columns.");
        }

        // A row with numbers in it, under a header, is data with a slip in it, and must not pass for the header.
        bool Full(int row) => Rows[row].Cells.Count(cell => cell.Length > 0) >= Width;
        bool HasNumbers(int row) => Rows[row].Cells.Any(Cells.IsValue);
        if (first >= 2 && Full(first - 1) && HasNumbers(first - 1) && Full(first - 2) && !HasNumbers(first - 2)
            && Rows[first - 2].Cells[0] is not ['#' or '%', ..])
        {
            return first - 1;
        }

        return numericHeader && first + 1 < Rows.Count && Counts(Rows[first].Cells) && !Counts(Rows[first + 1].Cells)
            ? first + 1
            : first;
    }

    // Such as 0,1,2,3: what pandas writes for columns that have no names.
    private static bool Counts(string[] row) =>
        row.Where(Cells.IsValue).ToArray() is [("0" or "1") and var start, _, ..] and var numbers
        && (numbers.Length > 2 || numbers.Length < row.Length)
        && numbers.Index().All(number => number.Item == $"{number.Index + (start[0] - '0')}");

    private bool IsData(string[] row)
    {
        string[] cells =
            [.. Numeric.Where(column => column < row.Length).Select(column => row[column]).Where(cell => cell.Length > 0)];
        int texts = cells.Count(cell => !Cells.IsValue(cell) && !Cells.IsMissing(cell));
        return texts * 2 < cells.Length && row.Length > Numeric[^1]
            && (row[0] is not ['#' or '%', ..] || Cells.IsMissing(row[0]));
    }
}
