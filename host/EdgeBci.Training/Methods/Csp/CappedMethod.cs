namespace EdgeBci.Training.Methods.Csp;

/// <summary>A method that finds a given number of filters from <see cref="CappedTrials"/>, and leaves the weights to LDA.</summary>
internal abstract class CappedMethod(string name, string summary) : SpatialMethod(name, summary)
{
    private const string NoCap = "off";

    protected static HyperParameter Filters { get; } = FilterCount.Parameter(4);

    protected static HyperParameter Cap { get; } =
        HyperParameter.Number("cap", "the most that a trial's power counts for, in multiples of the usual", (0.01, 1000), 1)
        with
        { Words = [NoCap] };

    /// <summary>For methods that look at how a class changes from one stretch of trials to the next.</summary>
    protected static HyperParameter Chunk(params int[] grid) =>
        HyperParameter.Count("chunk", "the number of consecutive trials of one class in a chunk", (1, 1000), grid);

    public sealed override Fitter Prepare(TrialSet trials)
    {
        var byCap = Memo.Of((double cap) => Prepare(new CappedTrials(trials, cap)));
        return settings => byCap(settings.Text(Cap) == NoCap ? double.PositiveInfinity : settings.Number(Cap))(settings);
    }

    public override Settings Effective(Settings settings, TrialSet trials) => settings.AtMost(Filters, trials.Rank);

    protected abstract Fitter Prepare(CappedTrials trials);
}
