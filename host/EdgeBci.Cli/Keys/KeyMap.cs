using EdgeBci.Models.Design;

namespace EdgeBci.Cli.Keys;

/// <summary>Which class presses which key.</summary>
internal sealed class KeyMap
{
    private readonly Dictionary<string, Key> _keys = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="text">As in <c>left=Left,right=Space</c>.</param>
    public KeyMap(string text)
    {
        foreach (string entry in text.Split(','))
        {
            if (entry.Split('=', StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } cap])
            {
                throw new InputException($"--keys: '{entry}' is not CLASS=KEY. Write it as in --keys left=Left,right=Space.");
            }

            if (!_keys.TryAdd(name, Key.Named(cap) ?? throw new InputException($"--keys: '{cap}' is no key. Give {Key.Names}.")))
            {
                throw new InputException($"--keys names '{name}' twice. Give each class one key.");
            }
        }
    }

    public Key? For(string? className) => className == null ? null : _keys.GetValueOrDefault(className);

    /// <summary>Refuses a class that would never press its key.</summary>
    public void Check(IReadOnlyList<string> classes)
    {
        string[] acting = [.. classes.Where((_, index) => index != RestClass.Of(classes))];
        if (_keys.Keys.Except(acting, _keys.Comparer).FirstOrDefault() is { } idle)
        {
            throw new InputException($"--keys: the device's model has no command '{idle}'. Use {string.Join(" or ", acting)}.");
        }
    }
}
