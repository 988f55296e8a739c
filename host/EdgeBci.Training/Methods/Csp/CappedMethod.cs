namespace EdgeBci.Training.Methods.Csp;

/// <summary>
/// A method that finds a given number of filters from <see cref="CappedTrials"/>, and leaves the weights to LDA.
/// </summary>
internal abstract class CappedMethod(string name, string summary) : SpatialMethod(name, summary)
{
    private const string NoCap = "off";

    protected static HyperParameter Filters { get; } = FilterCount.Parameter(4);

    protected HyperParameter Cap =>
        new("cap", "the most that a trial's power counts for, in multiples of the usual", [FindsOutliers ? NoCap : "1"])
        {
            Range = (0.01, 1000),
            Words = [NoCap],
        };

    /// <summary>Such a method has no cap by default, since scaling a bad trial down would disguise it as a good one.</summary>
    protected virtual bool FindsOutliers => false;

    /// <summary>For methods that look at how a class changes from one stretch of trials to the next.</summary>
    protected static HyperParameter Chunk(params int[] grid) =>
        HyperParameter.Count("chunk", "the number of consecutive trials of one class in a chunk", (1, 1000), grid);

    public sealed override Fitter Prepare(TrialSet trials)
    {
        var capped = Memo.Of([Cap], settings =>
            Prepare(new CappedTrials(trials, settings.Text(Cap) == NoCap ? double.PositiveInfinity : settings.Number(Cap))));
        return settings => capped(settings)(settings);
    }

    public override Settings Effective(Settings settings, TrialSet trials) => settings.AtMost(Filters, trials.Rank);

    protected abstract Fitter Prepare(CappedTrials trials);
}
