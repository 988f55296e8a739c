using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Formats.BrainVision;

/// <summary>The sections of a BrainVision header or marker file. Names are compared without regard to case.</summary>
internal sealed class IniFile
{
    private readonly Dictionary<string, List<(string Key, string Value)>> _sections = new(StringComparer.OrdinalIgnoreCase);

    public IniFile(string path)
    {
        List<(string, string)> section = [];
        foreach (ReadOnlySpan<char> raw in TextDecoding.ReadAll(path).AsSpan().EnumerateLines())
        {
            ReadOnlySpan<char> line = raw.Trim();
            if (line.Equals("[Comment]", StringComparison.OrdinalIgnoreCase))
            {
                break;
            }

            if (line is ['[', .. var name, ']'])
            {
                _sections[name.ToString()] = section = [];
            }
            else if (line is not [';', ..] && line.IndexOf('=') is > 0 and int equals)
            {
                section.Add((line[..equals].Trim().ToString(), line[(equals + 1)..].Trim().ToString()));
            }
        }
    }

    public string? this[string section, string key] =>
        Section(section).Find(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;

    /// <summary>An entry's fields, padded with empty ones. "\1" stands for a comma.</summary>
    public static string[] Fields(string value, int count) =>
        [.. value.Split(',').Select(field => field.Replace(@"\1", ",", StringComparison.Ordinal).Trim())
            .Concat(Enumerable.Repeat("", count))];

    public List<(string Key, string Value)> Section(string name) => _sections.GetValueOrDefault(name) ?? [];

    public bool Is(string section, string key, string value) =>
        string.Equals(this[section, key], value, StringComparison.OrdinalIgnoreCase);

    /// <summary>A number, or <paramref name="otherwise"/> if the key is absent and may be.</summary>
    public double Number(string section, string key, double? otherwise = null) =>
        Numbers.TryParse(this[section, key], out double value) ? value
        : this[section, key] == null && otherwise is { } fallback ? fallback
        : throw new InputException($"Its [{section}] gives no number for {key}. Add one, or export it again.");
}
