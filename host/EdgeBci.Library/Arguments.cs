using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;

namespace EdgeBci;

/// <summary>Checks what callers pass, as the command line checks its flags.</summary>
internal static class Arguments
{
    public static double? Within(double? value, string name, double least, double most) =>
        value is not { } number || (number >= least && number <= most)
            ? value
            : throw new InputException(
                $"{name} cannot be {Numbers.Show(number)}. Give a number from {Numbers.Show(least)} to {Numbers.Show(most)}.");

    public static double? Budget(double? perMinute) => Within(perMinute, "FalseCommandsPerMinute", 0.01, 60);

    public static ClassMap? Classes(IReadOnlyList<(string Name, string Code)>? classes) => classes is null
        ? null
        : ClassMap.Of([.. classes], "Classes", """[("left", "T1"), ("right", "T2")]""");

    public static Interval? Interval((double Start, double End)? interval) =>
        interval is var (start, end) ? Recordings.Events.Interval.Checked(start, end, "Interval") : null;

    public static Core.AdaptationMode Mode(Adaptation adaptation) => adaptation switch
    {
        Adaptation.On => Core.AdaptationMode.On,
        Adaptation.Off => Core.AdaptationMode.Off,
        Adaptation.Bias => Core.AdaptationMode.Bias,
        Adaptation.Covariance => Core.AdaptationMode.Covariance,
        _ => throw new ArgumentOutOfRangeException(nameof(adaptation)),
    };

    public static Recordings.Recording[] Session(IEnumerable<Recording> recordings) =>
        recordings.Select(recording => recording.Source).ToArray() is { Length: > 0 } sources
            ? sources
            : throw new InputException("There is no recording. Give at least one.");
}
