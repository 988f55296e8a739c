using System.Text.Json;
using static System.FormattableString;

namespace EdgeBci.Recordings.Wording;

/// <summary>A front end's names for settings and operations.</summary>
/// <param name="name">Gives null for what the front end does not offer.</param>
internal sealed class Vocabulary(Func<Term, string?> name)
{
    /// <summary>
    /// The command line offers everything, so the other front ends fall back on it, and that is why it is down here.
    /// </summary>
    public static Vocabulary CommandLine { get; } = new(AsTyped);

    /// <summary>The settings as words of a command line.</summary>
    /// <param name="settings">One without a value is left out, and one whose value is empty stands alone.</param>
    public static IEnumerable<string> Arguments(IEnumerable<Term> settings) =>
        settings.Where(term => term.Value is not null).SelectMany(term =>
            term.Value is "" ? [Flag(term.Setting!)] : (string[])[Flag(term.Setting!), Invariant($"{term.Value}")]);

    /// <summary>InputRate is <c>--input-rate</c>.</summary>
    public static string Flag(string setting) =>
        setting == nameof(Setting.Output) ? "-o" : $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(setting)}";

    /// <summary>The cause, the remedy, and where to find the remedy's settings if this front end lacks them.</summary>
    public string Say(Problem problem)
    {
        string[] elsewhere =
        [
            .. (problem.Remedy?.Terms ?? []).Where(term => term.Operation is null && name(term) is null)
                .Select(term => Flag(term.Setting!)).Distinct(),
        ];
        return Say(problem.Cause) + (problem.Remedy is null ? "" : $" {Say(problem.Remedy)}")
            + (elsewhere.Length == 0 ? "" : $" Only the command line has {string.Join(" and ", elsewhere)}.");
    }

    public string[] Say(IEnumerable<Problem> problems) => [.. problems.Select(Say)];

    private static string AsTyped(Term term) => term switch
    {
        { Operation: { } operation, Setting: null } => $"'edgebci {operation.ToLowerInvariant()}'",
        { Operation: { } operation } => $"'edgebci {operation.ToLowerInvariant()} {AsTyped(term with { Operation = null })}'",
        { Value: null } => Flag(term.Setting!),
        _ => Invariant($"{Flag(term.Setting!)} {term.Value}"),
    };

    private string Say(Phrase phrase) => phrase.Text(term => name(term) ?? AsTyped(term));
}
