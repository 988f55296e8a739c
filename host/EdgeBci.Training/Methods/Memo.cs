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
}
