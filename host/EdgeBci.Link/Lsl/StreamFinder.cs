using EdgeBci.Client;
using EdgeBci.Recordings.Formats.Xdf;

namespace EdgeBci.Link.Lsl;

/// <summary>Looks for LSL streams, which asks the whole local network unless liblsl is configured otherwise.</summary>
internal static class StreamFinder
{
    public const string Scheme = "lsl:";

    private const int MostStreams = 256;

    // The library asks its known peers half a second after it has asked by multicast.
    private const double ListSeconds = 1.5, TwinSeconds = 0.8;

    /// <summary>The NAME of <c>lsl:NAME</c>, or null for any other address.</summary>
    public static string? NameIn(string address) =>
        address.StartsWith(Scheme, StringComparison.Ordinal) && address.Length > Scheme.Length ? address[Scheme.Length..] : null;

    public static XdfStream[] All()
    {
        Liblsl.Load();
        nint[] found = new nint[MostStreams];
        int count = Math.Max(0, Liblsl.lsl_resolve_all(found, MostStreams, ListSeconds));
        return [.. found[..count].Select(Inlet.TakeHeader).OrderBy(stream => stream.Name, StringComparer.Ordinal)];
    }

    /// <summary>An inlet on the one stream with this name or source id, or null if none answers in time.</summary>
    /// <exception cref="DeviceException">Several answer, or the one that does cannot be reached.</exception>
    public static Inlet? TryFind(string name, TimeSpan wait)
    {
        if (name.Any(char.IsControl))
        {
            throw new InputException($"The name in '{Scheme}{name}' has a control character. Type it again.");
        }

        Liblsl.Load();

        // XPath 1.0 has no escapes, so an apostrophe is joined on.
        string literal = $"concat('{name.Replace("'", "',\"'\",'", StringComparison.Ordinal)}','')";
        byte[] query = Liblsl.Utf8($"(name={literal} or source_id={literal})");
        nint[] Resolve(int enough, double seconds)
        {
            nint[] infos = new nint[MostStreams];
            return infos[..Math.Max(0, Liblsl.lsl_resolve_bypred(infos, MostStreams, query, enough, seconds))];
        }

        // The first to answer may be the amplifier of the next room, so a second is given time to speak.
        nint[] first = Resolve(1, wait.TotalSeconds);
        nint[] found = [.. first, .. first.Length == 0 ? [] : Resolve(2, TwinSeconds)];
        try
        {
            string[] distinct = [.. found.Select(Inlet.HeaderOf).DistinctBy(stream => stream.Field("uid"))
                .Select(stream => $"'{stream.Field("source_id")}' on {stream.Field("hostname")}").Order(StringComparer.Ordinal)];
            return distinct.Length <= 1
                ? found.Select(info => new Inlet(info, name)).FirstOrDefault()
                : throw new DeviceException(
                    $"{distinct.Length} LSL streams are called '{name}', with the source ids {string.Join(" and ", distinct)}. "
                    + $"Give {Scheme}SOURCE_ID, or rename one.");
        }
        finally
        {
            Array.ForEach(found, Liblsl.lsl_destroy_streaminfo);
        }
    }

    /// <exception cref="DeviceException">There is no such stream, or there are several.</exception>
    public static Inlet Find(string name, TimeSpan? wait)
    {
        if (TryFind(name, wait ?? ConnectionOptions.DefaultTimeout) is { } inlet)
        {
            return inlet;
        }

        string others = string.Join(", ", All().Select(stream => $"'{stream.Name}'"));
        throw new DeviceException($"No LSL stream is called '{name}'. " + (others == ""
            ? "None at all answers. Start its program, and let both programs through the firewall."
            : $"Those that answer are {others}. Give one of them, or start its program."));
    }
}
