using System.Globalization;
using System.Text;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Models.Design;

/// <summary>The trials that a model learned from one date, or from one set of recordings with no date.</summary>
/// <param name="Sittings">More than one where old sittings are summed. The date is then the first that is known.</param>
internal readonly record struct Sitting(DateOnly? Date, int Trials, int Sittings = 1)
{
    public string? Day => Date?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    public Sitting Plus(Sitting later) => new(Date ?? later.Date, Trials + later.Trials, Sittings + later.Sittings);
}

/// <summary>Whose a model is, and what it has learned from. Dates are the recordings' own, and never the clock's.</summary>
/// <param name="History">In the order of learning.</param>
internal sealed record Provenance(string? Wearer, IReadOnlyList<Sitting> History)
{
    // Both keep the model small.
    public const int MostNameBytes = 40, MostEntries = 6;

    public static Provenance None { get; } = new(null, []);

    public int Trials => History.Sum(sitting => sitting.Trials);

    /// <summary>Such as "120 trials in 3 sittings, from 2025-03-01 to 2025-03-08". Null if nothing is known.</summary>
    public string? Summary
    {
        get
        {
            string[] days = [.. History.Select(sitting => sitting.Day).OfType<string>().Distinct().Order(StringComparer.Ordinal)];
            string when = days switch { [] => "", [var only] => $", on {only}", _ => $", from {days[0]} to {days[^1]}" };
            int sittings = History.Sum(sitting => sitting.Sittings);
            return sittings == 0 ? null : $"{Numbers.Count(Trials, "trial")} in {Numbers.Count(sittings, "sitting")}{when}";
        }
    }

    /// <summary>The name as a model holds it. A blank one is none.</summary>
    /// <exception cref="InputException">It is too long, or is not plain text.</exception>
    public static string? CheckedName(string? name) => name?.Trim() switch
    {
        null or "" => null,
        var text when text.Any(char.IsControl) || Encoding.UTF8.GetByteCount(text) > MostNameBytes => throw new InputException(
            $"A wearer's name is one line of at most {MostNameBytes} bytes.", $"Give a shorter one with {Setting.Wearer}."),
        var text => text,
    };

    public Provenance After(Sitting next)
    {
        List<Sitting> history = next.Date is not null && History is [.., { Sittings: 1 } last] && last.Date == next.Date
            ? [.. History.SkipLast(1), last with { Trials = last.Trials + next.Trials }]
            : [.. History, next];
        return this with { History = history.Count > MostEntries ? [history[0].Plus(history[1]), .. history[2..]] : history };
    }
}
