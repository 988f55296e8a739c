using System.Globalization;
using EdgeBci.Electrodes;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;
using EdgeBci.Recordings.Tables;

namespace EdgeBci.Training.Methods.Given;

/// <summary>Reads a table of spatial filters, as NumPy, pandas, R, MATLAB or a spreadsheet writes it.</summary>
internal static class FilterCsv
{
    private const int MostFilters = 64;
    private const string Shape = "Write a header of channel names, and then a row for each filter.";

    // In order of preference: a comma may also be a decimal mark.
    private const string Separators = "\t;|,";

    /// <exception cref="InputException">The file is not such a table.</exception>
    public static FilterTable Read(string path) => InputFile.Blame(path, () =>
    {
        Row[] rows = WithoutLabels(Rows(TextDecoding.ReadAll(path)));
        (string[] header, Row[] body) = (rows[0].Cells, rows[1..]);
        CheckShape(header, body);
        int[] weight = [.. Enumerable.Range(0, header.Length).Where(column => IsWeight(header[column]))];
        int[] channels = [.. Enumerable.Range(0, header.Length).Except(weight)];
        double[][] values = [.. body.Select(row => row.Cells.Select((_, column) => Number(row, column, header)).ToArray())];
        double[][] filters = [.. values.Select(row => channels.Select(column => row[column]).ToArray())];
        double[]? weights = weight switch
        {
            [] => null,
            [int column] when values.Any(row => row[column] != 0) => Scaled([.. values.Select(row => row[column])]),
            [_] => throw new InputException("Every weight is 0. Leave that column out, and the weights are fitted."),
            _ => throw new InputException("It has more than one weight column. Keep one, or none to have the weights fitted."),
        };
        return Array.FindIndex(filters, filter => filter.All(value => value == 0)) is >= 0 and int empty
            ? throw new InputException($"The filter in line {body[empty].Line} is all zeros, so it has no variance. Remove it.")
            : new FilterTable(path, [.. channels.Select(column => header[column])], [.. filters.Select(Scaled)], weights);
    });

    // The header, and then the filters. NumPy writes its header as a comment.
    private static Row[] Rows(string text)
    {
        string last = text.Split(['\r', '\n'], StringSplitOptions.TrimEntries)
            .LastOrDefault(line => line.Any(char.IsAsciiDigit) && line[0] is not ('#' or '%'), "");
        char separator = Separators.FirstOrDefault(last.Contains, Separators.FirstOrDefault(text.Contains, ' '));
        using var reader = new TableReader(new StringReader(text), separator);
        List<Row> rows = [];
        Row? comment = null;
        while (reader.Next())
        {
            string[] cells = reader.ToArray()[..reader.Filled];
            if (reader.IsRemark && rows.Count == 0)
            {
                string first = cells[0].TrimStart('#', '%', '`', ' ');
                cells = first == "" ? cells[1..] : [first, .. cells[1..]];
                comment = cells.Length > 1 ? new Row(reader.Line, cells) : comment;
            }
            else if (!reader.IsBlank && !reader.IsRemark && !cells[0].StartsWith("sep=", StringComparison.Ordinal))
            {
                rows.Add(new Row(reader.Line, cells));
            }
        }

        return rows.Count == 0 ? throw new InputException("It holds no filters.", Shape)
            : comment is not null && rows[0].Cells.Count(Cells.IsValue) * 2 > rows[0].Cells.Length ? [comment, .. rows]
            : [.. rows];
    }

    // pandas and R label each row, in a first column with no heading. People add a column of names or remarks.
    private static Row[] WithoutLabels(Row[] rows)
    {
        (string[] header, Row[] body) = (rows[0].Cells, rows[1..]);
        if (body.Count(row => ElectrodeName.IsPosition(row.Cells[0])) * 2 > body.Length)
        {
            throw new InputException("Its rows are named after channels, so it seems to be transposed.", Shape);
        }

        bool IsText(int column) => !IsWeight(header[column]) && !ElectrodeName.IsPosition(header[column])
            && body.Select(row => row.Cells.ElementAtOrDefault(column) ?? "").Where(cell => cell != "").ToArray() is [_, ..] cells
            && cells.All(cell => char.IsLetter(cell[0]) && !Cells.IsMissing(cell));
        int[] labels =
            [.. Enumerable.Range(0, header.Length).Where(column => (column == 0 && header[0] == "") || IsText(column))];
        return [.. rows.Select(row => row with { Cells = [.. row.Cells.Where((_, column) => !labels.Contains(column))] })];
    }

    private static void CheckShape(string[] header, Row[] body)
    {
        bool positions = header.Distinct().Count() == header.Length && header.Where(name => !IsWeight(name))
            .All(name => int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int position) && position > 0);
        if (!positions && header.Count(Cells.IsValue) * 2 > header.Length)
        {
            throw new InputException("It begins with numbers, not with the channels' names.", Shape);
        }

        if (header.All(IsWeight))
        {
            throw new InputException("It has no column of numbers under a channel's name.", Shape);
        }

        if (Array.IndexOf(header, "") is >= 0 and int nameless)
        {
            throw new InputException($"Column {nameless + 1} has no name.", Shape);
        }

        if (body.FirstOrDefault(row => row.Cells.Length != header.Length) is { } odd)
        {
            bool transposed = body.Length == header.Length && body.All(row => row.Cells.Length == odd.Cells.Length);
            throw new InputException(
                $"Line {odd.Line} has {Numbers.Count(odd.Cells.Length, "value")}, and the header has "
                + $"{Numbers.Count(header.Length, "name")}." + (transposed ? " It seems to be transposed." : ""),
                "Write a row for each filter, with a value under each name, and commas between them.");
        }

        if (body.Length is 0 or > MostFilters)
        {
            throw body.Length == 0
                ? new InputException("It has a header and no filters.", Shape)
                : new InputException($"It has {body.Length} filters, and a model takes {MostFilters}. Keep the best few.");
        }
    }

    private static bool IsWeight(string name) => name.ToUpperInvariant() is "WEIGHT" or "WEIGHTS";

    private static double Number(Row row, int column, string[] header)
    {
        string cell = row.Cells[column];
        bool read = Cells.TryNumber(cell, false, out double value) || Cells.TryNumber(cell, true, out value);
        return read && double.IsFinite(value)
            ? value
            : throw new InputException(
                $"Line {row.Line} has '{cell[..Math.Min(cell.Length, 60)]}' under {header[column]}, which is not a finite, real "
                + "number. Write it plainly, as in -0.25, or fit the filters again if the fit failed.");
    }

    // Scale means nothing to a log-variance or to a score in standard deviations, so volts serve as well as microvolts.
    private static double[] Scaled(double[] values)
    {
        double largest = values.Max(Math.Abs);
        return [.. values.Select(value => value / largest)];
    }

    private sealed record Row(int Line, string[] Cells);
}
