using EdgeBci.Models.Design;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Methods.Given;

namespace EdgeBci;

/// <summary>How to fit a model. What is null takes the default of <c>edgebci train</c>.</summary>
public sealed class TrainingOptions
{
    /// <summary>
    /// Two to four classes, each with its markers' code. A repeated name joins codes, and ("rest", "") takes the pauses between
    /// cues as rest. Not needed where the codes say left and right, or rest and one movement.
    /// </summary>
    public IReadOnlyList<(string Name, string Code)>? Classes { get; init; }

    /// <summary>The channels to use. By default, all the EEG.</summary>
    public IReadOnlyList<string>? Channels { get; init; }

    /// <summary>The part of a trial that counts, in seconds after its cue.</summary>
    public (double Start, double End)? Interval { get; init; }

    /// <summary>The pass band, in Hz.</summary>
    public (double Low, double High)? Band { get; init; }

    /// <summary>The model's sample rate in Hz. By default, the first recording's.</summary>
    public double? Rate { get; init; }

    /// <summary>A name that <c>edgebci train --method</c> takes, such as <c>csp</c>.</summary>
    public string? Method { get; init; }

    /// <summary>A CSV file of spatial filters to use in place of a method's, as <c>edgebci train --filters</c> takes.</summary>
    public string? FiltersFile { get; init; }

    /// <summary>The rate of false commands that the thresholds are set for. Format 2 counts minutes of rest.</summary>
    public double? FalseCommandsPerMinute { get; init; }

    /// <summary>1 for a model that release 1 can run, or 2.</summary>
    public int? FormatVersion { get; init; }

    /// <summary>Seconds for which evidence must hold before a command.</summary>
    public double? Dwell { get; init; }

    /// <summary>Seconds after a command in which no other comes.</summary>
    public double? Refractory { get; init; }

    /// <summary>Whose model it is. The model carries the name.</summary>
    public string? Wearer { get; init; }

    internal TrainingSettings Checked() => new()
    {
        Wearer = Wearer,
        Classes = Arguments.Classes(Classes),
        Channels = Channels?.ToArray(),
        Interval = Arguments.Interval(Interval),
        Band = Band switch
        {
            null => null,
            var (low, high) when low > 0 && low < high => new PassBand(low, high),
            _ => throw new InputException("Band must have 0 < Low < High. Give it in Hz, as in (8, 30)."),
        },
        Rate = Arguments.Within(Rate, nameof(Rate), 50, 16000),
        Method = Method ?? TrainingSettings.DefaultMethod,
        Filters = FiltersFile is null ? null : FilterCsv.Read(FiltersFile),
        FalsePerMinute = Arguments.Budget(FalseCommandsPerMinute) ?? Tuning.DefaultBudget,
        Format = (int?)Arguments.Within(FormatVersion, nameof(FormatVersion), 1, 2) ?? Core.ModelFormat.NewestVersion,
        DwellSeconds = Arguments.Within(Dwell, nameof(Dwell), 0, 10) ?? 0,
        RefractorySeconds = Arguments.Within(Refractory, nameof(Refractory), 0, 50),
    };
}
