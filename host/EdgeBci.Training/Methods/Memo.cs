namespace EdgeBci.Training.Methods;

internal static class Memo
{
    /// <summary>The same function, but it works each result out once. For use from one thread.</summary>
    public static Func<TKey, TValue> Of<TKey, TValue>(Func<TKey, TValue> function)
        where TKey : notnull
    {
        var known = new Dictionary<TKey, TValue>();
        return key => known.TryGetValue(key, out var value) ? value : known[key] = function(key);
    }

    /// <summary>The same function, worked out once for each combination of the hyper-parameters that it depends on.</summary>
    public static Func<Settings, TValue> Of<TValue>(IReadOnlyList<HyperParameter> inputs, Func<Settings, TValue> function)
    {
        var known = new Dictionary<string, TValue>();
        return settings => known.TryGetValue(settings.Key(inputs), out var value)
            ? value
            : known[settings.Key(inputs)] = function(settings);
    }
}
