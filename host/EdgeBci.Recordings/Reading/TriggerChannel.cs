using System.Globalization;
using System.Text.RegularExpressions;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Recordings.Reading;

/// <summary>A signal whose values are event codes.</summary>
internal static partial class TriggerChannel
{
    private const int Block = 1 << 14;

    public static bool IsNamedSo(string label) => Usual().IsMatch(label.Trim());

    /// <summary>The signal that the user names, or else those named as triggers usually are.</summary>
    public static List<Signal> Among(List<Signal> signals, string? wanted) => wanted == null
        ? signals.FindAll(signal => IsNamedSo(signal.Label))
        : [signals[Find([.. signals.Select(signal => signal.Label)], wanted)]];

    /// <summary>The index of the marker column that the user names.</summary>
    public static int Find(IReadOnlyList<string> labels, string wanted)
    {
        int[] named = [.. Enumerable.Range(0, labels.Count)
            .Where(i => string.Equals(labels[i].Trim(), wanted.Trim(), StringComparison.OrdinalIgnoreCase))];
        return named switch
        {
            [int only] => only,
            [] when int.TryParse(wanted, CultureInfo.InvariantCulture, out int place) && place >= 1 && place <= labels.Count =>
                place - 1,
            _ => throw new InputException(
                $"{Setting.MarkerColumn.To(wanted)} matches {named.Length} of its {labels.Count} columns: "
                + $"{string.Join(", ", labels)}.",
                "Give one name, or a 1-based position."),
        };
    }

    /// <summary>Turns some of a draft's signals into events.</summary>
    public static void Take(Draft draft, List<Signal> triggers)
    {
        draft.Signals.RemoveAll(triggers.Contains);
        triggers.ForEach(trigger => Read(draft, draft.Source, trigger, draft.StoredSamples));
    }

    /// <summary>Adds an event for each change to a code other than 0. The signal may have its own rate.</summary>
    /// <param name="mask">The bits of the stored value that are the code, or -1 to take the scaled value.</param>
    public static void Read(Draft draft, ISampleSource source, Signal trigger, long samples, int mask = -1)
    {
        var runs = new MarkerRuns(draft, (double)draft.StoredSamples / Math.Max(samples, 1));
        double[][] block = [new double[Math.Min(Block, samples)]];
        double last = double.NaN;
        for (long start = 0; start < samples; start += Block)
        {
            int count = (int)Math.Min(Block, samples - start);
            source.Read([trigger.Slot], start, count, block, 0);
            for (int i = 0; i < count; i++)
            {
                double code = Code(block[0][i], trigger, mask);
                if (code != last)
                {
                    runs.Change(start + i, code == 0 ? MarkerRuns.Zero : EventCodes.Of(code));
                    last = code;
                }
            }
        }

        runs.Change(samples, "");
    }

    private static double Code(double stored, Signal trigger, int mask)
    {
        if (mask != -1)
        {
            return (int)stored & mask;
        }

        // A scaled code is off by up to a step.
        double value = (stored * trigger.Gain) + trigger.Offset;
        return !double.IsFinite(value) ? 0 : trigger.Whole ? Math.Round(value) : Math.Round(value, 4);
    }

    [GeneratedRegex(
        @"^(status|trig(ger)?s?|trg|stim(ulus)?|sti ?(014|101)?|markers?|events?)([ _]?(channel|code|id|value))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Usual();
}
