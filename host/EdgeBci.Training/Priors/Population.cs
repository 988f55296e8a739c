using EdgeBci.Models.Design;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Priors;

/// <summary>One person's part of the prior.</summary>
/// <param name="Fingerprints">Of the recordings that it was learned from.</param>
/// <param name="Contrast">
/// Channels x channels: the mean logarithm of the whitened covariance, right hand less left. Only its mirror-odd half.
/// </param>
internal sealed record PriorTerm(string Subject, IReadOnlyList<ulong> Fingerprints, Matrix<double> Contrast);

/// <summary>
/// How left differs from right in other people. It keeps a term for each of them, and is handed out only for some recordings,
/// without whoever made those. So no figure rests on a prior that has seen its wearer.
/// </summary>
internal sealed class Population
{
    private static readonly Lazy<Population> Shipped = new(PriorFile.ReadShipped);

    public Population(IReadOnlyList<string> channels, IReadOnlyList<PriorTerm> terms) => (Channels, Terms) = (channels, terms);

    public IReadOnlyList<string> Channels { get; }

    public IReadOnlyList<PriorTerm> Terms { get; }

    /// <summary>The subjects that were left out.</summary>
    public IReadOnlyList<string> LeftOut { get; private init; } = [];

    /// <summary>The prior that ships with the product, without whoever made these recordings.</summary>
    public static Population For(IEnumerable<Recording> recordings) => Shipped.Value.Besides(recordings);

    /// <summary>Whether a band lies mostly in mu and beta, where the prior was learned.</summary>
    public static bool Covers(PassBand band) => (band.LowHz + band.HighHz) / 2 is >= 8 and <= 30;

    /// <summary>Says so if a model that is nothing but the prior is about to be tested on someone who is in it.</summary>
    /// <param name="method">The model's, as <see cref="Mark"/> wrote it.</param>
    public static Problem? Flatters(string method, IEnumerable<Recording> recordings) =>
        For(recordings).LeftOut.FirstOrDefault(subject => !method.Contains(subject, StringComparison.Ordinal)) is { } subject
            ? new Problem(
                $"The starter's prior was learned in part from PhysioNet's {subject}, whose recordings these are.",
                $"This is no fair test: make the starter without {subject}, or give the method starter to {Operation.Compare}.")
            : null;

    public Population Besides(IEnumerable<Recording> recordings)
    {
        HashSet<ulong> prints = [.. recordings.SelectMany(SourcePrint.All)];
        return Without([.. Terms.Where(term => term.Fingerprints.Any(prints.Contains)).Select(term => term.Subject)]);
    }

    public Population Without(IReadOnlyCollection<string> subjects)
    {
        var named = Terms.ToLookup(term => subjects.Contains(term.Subject, StringComparer.OrdinalIgnoreCase));
        return new(Channels, [.. named[false]]) { LeftOut = [.. LeftOut, .. named[true].Select(term => term.Subject)] };
    }

    /// <summary>A method's name with the subjects that were left out, for a model to carry.</summary>
    public string Mark(string method) => LeftOut.Count == 0 ? method : $"{method} without {string.Join(", ", LeftOut)}";

    /// <summary>Their mean contrast, right less left, as it would show among the whitened channels of any montage.</summary>
    public Matrix<double> ContrastOn(IReadOnlyList<string> channels) => Terms.Count == 0
        ? Matrix<double>.Build.Dense(channels.Count, channels.Count)
        : Dense.Congruence(ScalpField.Carry(Channels, channels), Dense.Mean([.. Terms.Select(term => term.Contrast)]));
}
