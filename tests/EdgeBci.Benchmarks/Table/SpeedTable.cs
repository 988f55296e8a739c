namespace EdgeBci.Benchmarks.Table;

/// <summary>Measures and prints the table of docs/results.md.</summary>
internal static class SpeedTable
{
    private static readonly OrderedDictionary<string, Func<Bench, IEnumerable<Row>>> Parts = new()
    {
        ["instructions"] = DeviceRows.Instructions,
        ["frame"] = DeviceRows.Frame,
        ["device"] = DeviceRows.Service,
        ["mne"] = HostRows.BesideMne,
        ["train"] = HostRows.Train,
        ["methods"] = HostRows.Methods,
        ["evaluate"] = HostRows.Evaluate,
    };

    /// <summary>Returns 0 if every part was measured, whether or not its targets were reached.</summary>
    /// <param name="chosen">Names of parts. None means all.</param>
    public static int Print(string repository, string physionet, string[] chosen)
    {
        if (chosen.Except(Parts.Keys).FirstOrDefault() is { } unknown)
        {
            Console.Error.WriteLine($"The table has no part '{unknown}'. Give some of {string.Join(", ", Parts.Keys)}.");
            return 2;
        }

        using var bench = new Bench(repository, physionet);
        Console.WriteLine(Row.Header);
        bool complete = true;
        foreach (string part in Parts.Keys.Where(part => chosen is [] || chosen.Contains(part)))
        {
            complete &= TryPrint(part, bench);
        }

        return complete ? 0 : 1;
    }

    private static bool TryPrint(string part, Bench bench)
    {
        try
        {
            Parts[part](bench).ToList().ForEach(Console.WriteLine);
            return true;
        }
        catch (Exception failure) when (failure is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            Console.Error.WriteLine($"The part '{part}' was not measured. {failure.Message}");
            return false;
        }
    }
}
