using EdgeBci.Electrodes;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Training.Starters;

/// <summary>Whether a montage can tell the hands apart with no calibration: it needs an electrode over each.</summary>
internal static class HandAreas
{
    // Radians from C3 or C4. Their neighbours of the 10-10 system are within it, and Cz, F3, P3 and T7 are not.
    private const double Reach = 0.5;

    /// <summary>The prior was learned on so many electrodes. On 64, a starter was at chance.</summary>
    public const int MostChannels = 21;

    private static readonly (string Side, string Centre, string Neighbours)[] Areas =
        [("left", "C3", "CP3, FC3, C1 or C5"), ("right", "C4", "CP4, FC4, C2 or C6")];

    /// <exception cref="InputException">It cannot.</exception>
    public static void Check(IReadOnlyList<string> channels)
    {
        if (channels.Any(name => name.Length == 0 || name.Any(char.IsControl)))
        {
            throw new InputException("A channel's name is empty, or is not plain text.", "Name each as in C3, Cz and C4.");
        }

        if (channels.GroupBy(ElectrodeName.Normalise).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InputException($"Two channels are named {twice.First()}.", "Give each electrode once.");
        }

        foreach ((string side, string centre, string neighbours) in Areas)
        {
            if (!channels.Any(name => Montage.Find(name)?.AngleTo(Montage.Find(centre)!.Value) < Reach))
            {
                string unknown = Unknown(channels) is { } names ? $" The position of {names} is not known." : "";
                throw new InputException(
                    $"No electrode lies over the {side} motor area, so a starter cannot tell the hands apart.{unknown}",
                    $"Put one at {centre}, or else at {neighbours}, and give the electrodes their names in the 10-20 system.");
            }
        }
    }

    /// <summary>All of a small montage, and of a large one those nearest the motor strip, in their order.</summary>
    public static string[] Nearest(IReadOnlyList<string> channels)
    {
        static double Distance(string name) => ((string[])["C3", "Cz", "C4"])
            .Min(centre => Montage.Find(name)?.AngleTo(Montage.Find(centre)!.Value) ?? double.MaxValue);
        return [.. channels.Intersect(channels.OrderBy(Distance).Take(MostChannels))];
    }

    public static Problem? Warning(IReadOnlyList<string> channels) => Unknown(channels) is { } names
        ? new Problem(
            $"The position of {names} is not known, so the starter looks for no sign of either hand there.",
            "Use names of the 10-20 system, and leave out what is not EEG.")
        : null;

    private static string? Unknown(IReadOnlyList<string> channels) =>
        channels.Where(name => Montage.Find(name) is null).ToArray() is [_, ..] names ? string.Join(", ", names) : null;
}
