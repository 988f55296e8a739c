using System.Globalization;
using System.Text.RegularExpressions;
using EdgeBci.Recordings.Reading;
using EdgeBci.Recordings.Tables;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Recordings.Formats.Text;

/// <summary>The columns that the OpenBCI GUI and BrainFlow write: a packet counter, EEG, other inputs, time and marker.</summary>
internal static partial class BoardLayouts
{
    private const double GanglionRate = 200;

    /// <summary>Null unless the lines above the table are the GUI's.</summary>
    public static ColumnPlan? OpenBci(TextTable table)
    {
        if (!table.Preamble.Any(
            line => line.StartsWith("%OpenBCI", StringComparison.Ordinal) || line.StartsWith("%OBCI", StringComparison.Ordinal)))
        {
            return null;
        }

        int time = UnixTimeColumn(table);
        int inputs = table.Rows[^1].Skip(1)
            .TakeWhile((cell, i) => i + 1 != time && cell.Length > 0 && !Cells.TryTime(cell, out _)).Count();
        double? rate = ColumnPlan.StatedRate(table);
        int channels = StatedChannels(table) ?? (inputs >= 16 ? 16 : inputs >= 8 && rate != GanglionRate ? 8 : 4);
        if (channels < 1 || channels >= table.Width)
        {
            throw new InputException(
                $"Its header claims {channels} channels, but its rows have {table.Width} fields. Correct the header.");
        }

        ColumnPlan plan = Board("OpenBCI", table, [.. Enumerable.Range(0, channels).Select(i => $"EXG Channel {i}")], time);
        plan.Rate = rate ?? 250;
        if (rate == null)
        {
            plan.Warnings.Add(new Problem(
                "It gives no rate, so the Cyton's 250 Hz is assumed.",
                $"If that is wrong, use {Setting.InputRate}."));
        }

        // Some files of version 5 have zeros where the names belong.
        plan.SkipsFirstRow = table.Header == null && time >= 0 && ColumnPlan.FirstValues(table, time) is [0, ..];
        return plan;
    }

    /// <summary>Null unless the table has no names, and the shape of a board that we know.</summary>
    public static ColumnPlan? BrainFlow(TextTable table)
    {
        int time = UnixTimeColumn(table);

        // pandas puts a column of row numbers first.
        int first = table.Header?[0].Key == "" ? 1 : 0;
        double[] Values(int column) => [.. ColumnPlan.FirstValues(table, first + column).Where(double.IsFinite)];
        if (table.Header?.Any(name => name.Key.Any(char.IsLetter)) == true
            || time < table.Numeric[^1] - 1 || !Values(0).All(double.IsInteger))
        {
            return null;
        }

        static string[] Numbered(int count) => [.. Enumerable.Range(1, count).Select(i => $"Ch{i}")];
        bool daisy = time - first == 30 && Values(20).All(stop => stop is >= 192 and <= 198);
        (string board, string[] names, double rate) = (time - first) switch
        {
            22 => ("Cyton", ChannelNaming.BrainFlowNames[..8], 250),
            30 when daisy => ("Cyton and Daisy", ChannelNaming.BrainFlowNames, 125),
            30 => ("synthetic board", Numbered(16), 250),
            13 => ("Ganglion", Numbered(4), GanglionRate),
            9 => ("PiEEG", ChannelNaming.BrainFlowNames[..8], 250),
            _ => ("", [], 0),
        };
        if (names.Length == 0)
        {
            return null;
        }

        ColumnPlan plan = Board($"BrainFlow ({board})", table, names, time, first);
        plan.Rate = rate;
        if (board == "PiEEG")
        {
            plan.Warnings.Add("BrainFlow's PiEEG driver may give half the true microvolts, and turn negative values positive.");
        }

        return plan;
    }

    private static ColumnPlan Board(string format, TextTable table, string[] eeg, int time, int first = 0)
    {
        var plan = new ColumnPlan(format, new ColumnName[table.Width]);
        plan.Set(0, ColumnRole.Ignored, "");
        plan.Set(first, ColumnRole.Counter, "Sample Index");
        for (int column = first + 1; column < table.Width; column++)
        {
            string? heading = table.Header?[column].Text is { } text && text.Any(char.IsLetter) ? text : null;
            int after = column - first - eeg.Length - 1;
            bool clock = table.Rows[^1].Length > column && Cells.TryTime(table.Rows[^1][column], out _);
            (ColumnRole role, string name) =
                after < 0 ? (ColumnRole.Eeg, eeg[column - first - 1])
                : column == time || clock ? (ColumnRole.Time, "Timestamp")
                : time >= 0 && column == time + 1 && table.Numeric.Contains(column) ? (ColumnRole.Marker, "Marker Channel")
                : time >= 0 && column > time ? (ColumnRole.Unknown, "")
                : (ColumnRole.Auxiliary, after < 3 ? $"Accel Channel {after}" : $"Other {column + 1}");
            plan.Set(column, role, heading is null or "Other" or "Not Used" ? name : heading, role == ColumnRole.Eeg ? "uV" : "");
        }

        return plan;
    }

    // -1 if there is none. The first row may be a placeholder.
    private static int UnixTimeColumn(TextTable table) =>
        table.Numeric.LastOrDefault(column => column < table.Width && IsUnixTime(ColumnPlan.FirstValues(table, column)), -1);

    private static bool IsUnixTime(double[] values) => values.Count(value => value > 1e9) * 2 > values.Length;

    private static int? StatedChannels(TextTable table) =>
        table.Preamble.Select(line => ChannelsLine().Match(line)).FirstOrDefault(match => match.Success) is { } found
            ? int.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex("^%Number of channels = ([0-9]{1,6})")]
    private static partial Regex ChannelsLine();
}
