using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Recordings.Events;

/// <summary>The part of a trial that counts, in seconds after its cue.</summary>
internal readonly record struct Interval(double Start, double End)
{
    private const double Furthest = 600;

    public double Seconds => End - Start;

    /// <summary>0.5 to 3.5 s, or the whole of each trial that a split cuts.</summary>
    public static Interval Default(ReadOptions options) => options.Split is { } split ? new(0, split) : new(0.5, 3.5);

    /// <summary>Reads "START:END".</summary>
    public static Interval Parse(string text) => NumberPair.TryParse(text, out double start, out double end)
        ? Checked(start, end, $"{Setting.Interval.To(text)}")
        : throw new InputException(
            $"{Setting.Interval.To(text)} is not START:END.",
            $"Give seconds after the cue, as in {Setting.Interval.To("0.5:3.5")}.");

    /// <summary>Checks an interval that came from <paramref name="origin"/>, which an error names.</summary>
    public static Interval Checked(double start, double end, Phrase origin) =>
        start < end && start >= -Furthest && end <= Furthest
            ? new Interval(start, end)
            : throw new InputException(
                $"{origin} must end after it starts, within {Furthest} s of the cue.",
                "Give seconds, such as 0.5 and 3.5.");

    public override string ToString() => $"{Numbers.Show(Start)}:{Numbers.Show(End)}";
}
