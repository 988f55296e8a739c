namespace EdgeBci.Recordings.Writing;

/// <summary>Users' text in the CSV files that we write.</summary>
internal static class CsvText
{
    /// <summary>One field that a spreadsheet shows as text and never runs as a formula. Not for numbers.</summary>
    public static string Escape(string text)
    {
        bool formula = text is ['\t' or '\r', ..] || text.TrimStart() is ['=' or '+' or '-' or '@', ..];

        // A spreadsheet that splits at semicolons or tabs would start a new cell inside the quotes.
        string safe = formula ? $"'{text}" : text;
        safe = string.Concat(
            safe.Select((c, i) => i > 0 && safe[i - 1] is ';' or '\t' && c is '=' or '+' or '-' or '@' ? $"'{c}" : $"{c}"));
        return safe.Any(c => c is ',' or ';' or '"' or '\t' or '\r' or '\n')
            ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : safe;
    }
}
