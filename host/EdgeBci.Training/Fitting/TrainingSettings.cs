using EdgeBci.Core;
using EdgeBci.Models.Design;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Studies;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Methods;
using EdgeBci.Training.Methods.Auto;
using EdgeBci.Training.Methods.Given;

namespace EdgeBci.Training.Fitting;

/// <summary>Everything besides the recordings that decides a model. What is null takes its default.</summary>
internal sealed record TrainingSettings
{
    public const string DefaultMethod = AutoMethod.MethodName;

    /// <summary>The format of the model.</summary>
    public int Format { get; init; } = ModelFormat.NewestVersion;

    public string Method { get; init; } = DefaultMethod;

    /// <summary>The method's hyper-parameters, by name. It searches for the rest.</summary>
    public IReadOnlyDictionary<string, string> HyperParameters { get; init; } = new Dictionary<string, string>();

    /// <summary>Spatial filters that take the method's place.</summary>
    public FilterTable? Filters { get; init; }

    public ClassMap? Classes { get; init; }

    /// <summary>Names, or 1-based positions.</summary>
    public IReadOnlyList<string>? Channels { get; init; }

    /// <summary>The model's sample rate.</summary>
    public double? Rate { get; init; }

    public Interval? Interval { get; init; }

    /// <summary>Whether each fit chooses its interval from its own trials.</summary>
    public bool ChooseInterval { get; init; }

    public PassBand? Band { get; init; }

    /// <summary>Whether each fit chooses its band from its own trials.</summary>
    public bool ChooseBand { get; init; }

    /// <summary>
    /// The mains frequency that format 1 takes out, or 0 for none. By default, whichever harms the calibration.
    /// </summary>
    public int? NotchHz { get; init; }

    /// <summary>Whether trials that hold a burst of artefact are left out of fitting.</summary>
    public bool RejectBursts { get; init; } = true;

    /// <summary>The false commands a minute that the thresholds are set for.</summary>
    public double FalsePerMinute { get; init; } = Tuning.DefaultBudget;

    /// <summary>Seconds for which evidence must hold before a command. Format 1 has no dwell.</summary>
    public double DwellSeconds { get; init; }

    /// <summary>Seconds after a command in which no other comes.</summary>
    public double? RefractorySeconds { get; init; }

    public int? Folds { get; init; }

    /// <summary>Other people's recordings, for the methods that borrow from them.</summary>
    public Study? Others { get; init; }

    /// <summary>The name that the model carries.</summary>
    public string? Wearer { get; init; }

    /// <summary>In an update, the earlier days. Their bands are the model's, and the method must be the default.</summary>
    public Past? Past { get; init; }

    /// <summary>Recordings of what the filters should ignore, for invariant CSP.</summary>
    public IReadOnlyList<Recording> Disturbance { get; init; } = [];

    /// <exception cref="InputException">There is no such method, or filters are given as well.</exception>
    public SpatialMethod FindMethod() => Filters is null ? MethodMenu.Find(Method)
        : Method == DefaultMethod && HyperParameters.Count == 0 ? new GivenFilters(Filters)
        : throw new InputException(
            $"{Setting.Filters} gives the filters, so there is no method to choose or tune.",
            $"Leave out {(Method == DefaultMethod ? Setting.Set : Setting.Method)}.");

    /// <summary>The same, with the channels of any given filters as a recording names them.</summary>
    /// <exception cref="InputException">The filters do not suit the recording.</exception>
    public TrainingSettings For(Recording recording) => Filters?.For(recording, Channels) is { } filters
        ? this with { Filters = filters, Channels = Channels ?? filters.Channels }
        : this;

    /// <summary>The band that was given, or the default one.</summary>
    /// <exception cref="InputException">It is too high for the rate.</exception>
    public PassBand BandFor(Schedule schedule) => (Band ?? PassBand.Default.Within(schedule)).CheckedFor(schedule);
}
