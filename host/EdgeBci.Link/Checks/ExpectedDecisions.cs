using EdgeBci.Models.Files;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;
using EdgeBci.Recordings.Tables;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Link.Checks;

/// <summary>
/// A stored <see cref="DecisionTable"/>. It shows a change that the host and the device have made together, which comparing them
/// with each other cannot. Columns may have been left out or added, and a spreadsheet may have saved it.
/// </summary>
internal sealed class ExpectedDecisions
{
    private const string Time = "time";

    private readonly string[] _columns;
    private readonly List<(int Line, string[] Cells)> _rows;

    private ExpectedDecisions(TextReader text, char separator)
    {
        using var table = new TableReader(text, separator);
        _rows = [];
        while (table.Next())
        {
            if (!table.IsBlank)
            {
                _rows.Add((table.Line, [.. Enumerable.Range(0, table.Count).Select(column => table[column].ToString())]));
            }
        }

        _columns = _rows.Count > 0 ? _rows[0].Cells : [];
        _rows.RemoveRange(0, Math.Min(1, _rows.Count));
    }

    /// <exception cref="InputException">It is not a table of decisions.</exception>
    public static ExpectedDecisions Read(string path) => InputFile.Blame(path, () =>
    {
        string text = TextDecoding.ReadAll(path).TrimStart();
        var table = new ExpectedDecisions(new StringReader(text), text.FirstOrDefault(c => c is ',' or ';' or '\t', ','));
        return table._rows.Count > 0 && table.Column(Time) >= 0
            && ((string[])["score", "state", "command"]).Any(name => table.Column(name) >= 0)
            ? table
            : throw new InputException(
                "It is not a table of decisions.",
                $"It needs the column time and one of score, state and command, and rows. {Operation.Evaluate} writes one.");
    });

    public BenchCase Judge(ModelFile model, IEnumerable<DecisionRow> decisions)
    {
        using var bytes = new MemoryStream();
        DecisionTable.Write(bytes, model, decisions);
        bytes.Position = 0;
        var actual = new ExpectedDecisions(new StreamReader(bytes), ',');
        (string Name, int Own, int Actual)[] shared =
            [.. _columns.Select((name, own) => (name, own, actual.Column(name))).Where(column => column.Item3 >= 0)];
        string[] differences =
        [
            .. _rows.Zip(actual._rows, (expected, got) => shared
                .Select(column => (column.Name, Expected: Cell(expected.Cells, column.Own), Got: Cell(got.Cells, column.Actual)))
                .Where(cell => !Same(cell.Expected, cell.Got))
                .Select(cell => $"line {expected.Line} has {cell.Name} '{cell.Expected}', and the device gave '{cell.Got}'")
                .FirstOrDefault()).OfType<string>(),
        ];
        string?[] failures =
        [
            _rows.Count != actual._rows.Count ? $"{_rows.Count} were expected, and the device made {actual._rows.Count}" : null,
            differences.Length > 0 ? $"{differences.Length} differ; {differences[0]}" : null,
        ];
        string failure = string.Join("; ", failures.OfType<string>());
        return new BenchCase("expected decisions", TimeSpan.Zero, failure == "" ? null : failure)
        {
            Note = $"{_rows.Count} rows of {string.Join(", ", shared.Select(column => column.Name))}",
        };
    }

    private static string Cell(string[] row, int column) => row.ElementAtOrDefault(column) ?? "";

    private static bool Same(string one, string other) =>
        one == other || (Numbers.TryParse(one, out double a) && Numbers.TryParse(other, out double b) && a == b);

    private int Column(string name) => Array.FindIndex(_columns, each => each.Equals(name, StringComparison.OrdinalIgnoreCase));
}
