using EdgeBci.Recordings.Tables;

namespace EdgeBci.Recordings.Formats.Text;

/// <summary>
/// The rows of a table that are samples, numbered alike on every pass. A row that lacks fields takes a number, but is not given.
/// </summary>
internal sealed class SampleRows(TextTable table, ColumnPlan plan) : IDisposable
{
    private readonly int _needed = 1 + table.Numeric.LastOrDefault(column => column < plan.Roles.Length
        && plan.Roles[column] is ColumnRole.Eeg or ColumnRole.Unknown or ColumnRole.Time or ColumnRole.Counter);

    private readonly bool _timed = plan.Roles.Any(role => role is ColumnRole.Time or ColumnRole.Counter);
    private bool _skip = plan.SkipsFirstRow;

    public TableReader Row { get; } = table.Open();

    public int Sample { get; private set; } = -1;

    /// <summary>The lines of rows that lack fields.</summary>
    public List<int> ShortLines { get; } = [];

    /// <summary>The lines of single rows of bare separators, which are taken for a spreadsheet's empty rows.</summary>
    public List<int> EmptyLines { get; } = [];

    public bool Next()
    {
        (int lost, int empty) = (0, 0);
        while (Row.Next())
        {
            if (Row.IsBlank || Row.IsRemark || _skip)
            {
                empty += Row.IsBlank && Row.Count > 1 && !_timed ? 1 : 0;
                _skip = false;
                continue;
            }

            Row.CheckWidth();

            // A second header begins another recording, so filters must restart.
            if (Row.Count < _needed || IsHeader())
            {
                ShortLines.AddRange(Row.Count < _needed ? [Row.Line] : []);
                lost++;
                continue;
            }

            // Several such rows together are how pandas writes a stretch of NaN.
            if (empty == 1)
            {
                EmptyLines.Add(Row.Line - 1);
            }

            Sample += 1 + lost + (empty > 1 ? empty : 0);
            return Sample is >= 0 and < 1 << 30 ? true : throw new InputException($"It has over {1 << 30} rows. Split it.");
        }

        return false;
    }

    public void Dispose() => Row.Dispose();

    private bool IsHeader() => table.Header is [.., { Text: [> '9', ..] }] or [{ Text: [> '9', ..] }, ..]
        && Row[0].SequenceEqual(table.Header[0].Text) && Row[table.Width - 1].SequenceEqual(table.Header[^1].Text)
        && Row[table.Numeric[0]] is not [<= '9', ..];
}
