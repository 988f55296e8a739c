using nietras.SeparatedValues;

namespace EdgeBci.Recordings.Tables;

/// <summary>The rows of a text table, one at a time, with cells trimmed and unquoted.</summary>
internal sealed class TableReader : IDisposable
{
    private readonly SepReader _reader;
    private readonly char _separator;
    private readonly TextTable? _table;

    // The columns that count. Where spaces align a table, the empty cells between them do not.
    private readonly List<int> _columns = [];
    private int _nextLine = 1;

    /// <param name="table">Null while the table's shape is still unknown.</param>
    public TableReader(TextReader text, char separator, TextTable? table = null)
    {
        (_separator, _table) = (separator, table);
        try
        {
            _reader = Guarded(() =>
                new Sep(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).From(text));
        }
        catch (InputException)
        {
            text.Dispose();
            throw;
        }
    }

    /// <summary>Counted here, because Sep numbers the first row of a table without a header like the second.</summary>
    public int Line { get; private set; }

    /// <summary>The cells in this row, empty ones at its end included.</summary>
    public int Count { get; private set; }

    /// <summary>The cells up to the last that is not empty.</summary>
    public int Filled { get; private set; }

    public bool IsBlank => Filled == 0;

    /// <summary>A comment, or the fence of a code block that was pasted along.</summary>
    public bool IsRemark => this[0] is ['%' or '#' or '`', ..] && !Cells.IsMissing(this[0]);

    /// <summary>Empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        get
        {
            ReadOnlySpan<char> cell = column < Count
                ? Trim(_reader.Current[_separator == ' ' ? _columns[column] : column].Span)
                : [];
            return cell is not ['"', .. var inner, '"'] ? cell
                : inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal).AsSpan().Trim()
                : Trim(inner);
        }
    }

    public bool Next()
    {
        do
        {
            if (!Guarded(_reader, static reader => reader.MoveNext()))
            {
                return false;
            }

            Line = _nextLine;
            _nextLine += 1 + _reader.Current.Span.Count('\n');
        }
        while (Line < _table?.FirstLine);

        Count = _reader.Current.ColCount;
        if (_separator == ' ')
        {
            _columns.Clear();
            _columns.AddRange(Enumerable.Range(0, Count).Where(column => !_reader.Current[column].Span.IsEmpty));
            Count = _columns.Count;
        }

        for (Filled = Count; Filled > 0 && this[Filled - 1].IsEmpty;)
        {
            Filled--;
        }

        return true;
    }

    public string[] ToArray() => [.. Enumerable.Range(0, Count).Select(column => this[column].ToString())];

    /// <summary>Refuses a row whose cells cannot be matched to the columns.</summary>
    public void CheckWidth()
    {
        SepReader.Row row = _reader.Current;
        if (row.Span.ContainsAny('\r', '\n') && (row.Span.Count(_separator) >= 2 * (Count - 1) || row.Span.Count('"') % 2 == 1))
        {
            throw new InputException(
                $"A quotation mark in line {Line} is not closed, and swallows the lines after it. Remove it.");
        }

        if (Filled > _table!.Width)
        {
            string fix = _separator == ','
                ? "If its numbers have decimal commas, save it with semicolons between fields."
                : "Correct that line.";
            throw new InputException($"Line {Line} has {Filled} fields, where the table has {_table.Width} columns. {fix}");
        }
    }

    /// <summary>NaN for a missing value.</summary>
    public double Number(int column) => Cells.TryNumber(this[column], _table!.DecimalComma, out double value)
        ? value
        : throw new InputException(
            $"Line {Line}, column {column + 1}{(_table.Header is { } header ? $" ({header[column].Text})" : "")} has "
            + $"'{this[column][..Math.Min(this[column].Length, 40)]}', which is not a number with a decimal "
            + $"{(_table.DecimalComma ? "comma" : "point")}. Correct it, and write numbers plainly, without digit grouping.");

    public void Dispose() => _reader.Dispose();

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) =>
        cell is [> ' ' and <= '~', .., > ' ' and <= '~'] ? cell : cell.Trim().Trim("\0\u001A\uFEFF");

    private static T Guarded<T>(Func<T> read) => Guarded(read, static read => read());

    // Sep refuses a row of over 16 million characters.
    private static T Guarded<TState, T>(TState state, Func<TState, T> read)
    {
        try
        {
            return read(state);
        }
        catch (NotSupportedException error)
        {
            throw new InputException("It has an endless line, or a quotation mark that is never closed. "
                + "Each sample needs its own line.", error);
        }
    }
}
