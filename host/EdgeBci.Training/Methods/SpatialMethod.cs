using EdgeBci.Recordings.Wording;

namespace EdgeBci.Training.Methods;

/// <summary>What a method needs besides the calibration.</summary>
internal enum MethodNeeds
{
    Nothing,

    /// <summary>Channels with standard electrode names, whose positions are known.</summary>
    Positions,

    /// <summary><see cref="TrialSet.Disturbance"/>.</summary>
    Disturbance,

    /// <summary><see cref="TrialSet.Others"/>.</summary>
    Others,

    /// <summary>Others with two sessions each. Such a method is tuned on them, since one session's folds show no shift.</summary>
    OthersWithTwoSessions,
}

/// <summary>Fits one candidate, or gives null where the method breaks down at those settings.</summary>
internal delegate SpatialFit? Fitter(Settings settings);

/// <summary>
/// A way to find spatial filters: a pure function of its input, safe to call from several threads. This is what all methods
/// share: checks on the input, the hyper-parameter search, and the form of the result.
/// </summary>
internal abstract class SpatialMethod(string name, string summary)
{
    public string Name => name;

    /// <summary>One line for a list of methods.</summary>
    public string Summary => summary;

    public virtual MethodNeeds Needs => MethodNeeds.Nothing;

    public abstract IReadOnlyList<HyperParameter> Parameters { get; }

    /// <summary>The values to try for each hyper-parameter. Call it early to report bad settings before any long work.</summary>
    /// <exception cref="InputException">A name or a value is not one of this method's.</exception>
    public IReadOnlyList<HyperParameter> Resolve(IReadOnlyDictionary<string, string> given)
    {
        var resolved = Parameters.ToList();
        foreach (var (key, text) in given)
        {
            int place = resolved.FindIndex(parameter => parameter.Name.Equals(key.Trim(), StringComparison.OrdinalIgnoreCase));
            if (place < 0)
            {
                throw new InputException(
                    $"Method {Name} has no hyper-parameter '{key}'. It has {string.Join(", ", Parameters.Select(p => p.Name))}.");
            }

            resolved[place] = resolved[place] with { Grid = resolved[place].Parse(text, Name) };
        }

        return resolved;
    }

    /// <summary>Why this method cannot run on <paramref name="trials"/> and what to do about it, or null if it can.</summary>
    public virtual Problem? Lacks(TrialSet trials) => Needs switch
    {
        _ when !trials.HasBothClasses => new Problem(
            $"Method {Name} needs trials of both classes.",
            $"Check {Setting.Classes}."),
        MethodNeeds.Disturbance when trials.Disturbance is null =>
            new Problem(
                $"Method {Name} needs a recording of the disturbance, such as a minute with eyes open and closed.",
                $"Give it with {Setting.Disturbance.To("FILE")}."),
        MethodNeeds.Others when !trials.Others.Any(other => other.First.HasBothClasses) =>
            new Problem(
                $"Method {Name} needs other people's recordings.",
                $"Give them with {Setting.Others.To("STUDY.json")}."),
        MethodNeeds.OthersWithTwoSessions when !trials.Others.Any(other => other.HasTwoSessions) =>
            new Problem(
                $"Method {Name} needs two sessions of each of some other people.",
                $"Give {Setting.Others.To("STUDY.json")}, with train and test files in each pair."),
        _ => null,
    };

    /// <summary>Hyper-parameters that are not in <paramref name="given"/> are searched for.</summary>
    /// <param name="chosen">Every hyper-parameter as used, given or found.</param>
    /// <param name="progress">Told the fraction done of a search.</param>
    public SpatialFit Fit(
        TrialSet trials,
        IReadOnlyDictionary<string, string> given,
        out IReadOnlyDictionary<string, string> chosen,
        IProgress<double>? progress = null)
    {
        GridSearch search = Search(trials, given, progress);
        var fitter = Prepare(trials);
        foreach (var settings in search.BestFirst)
        {
            if (FitCleanup.Apply(fitter(settings)) is { } fit)
            {
                progress?.Report(1);
                chosen = settings.Values;
                return fit with { Curves = search.CurvesThrough(settings) };
            }
        }

        throw new InputException(given.Count == 0
            ? new Problem(
                $"Method {Name} has no solution on these trials.",
                $"Check the signal with {Operation.Inspect}.")
            : $"Method {Name} has no solution on these trials with {string.Join(", ", given.Select(p => $"{p.Key}={p.Value}"))}. "
                + "Give a value nearer 0, or leave it out so that it is searched for.");
    }

    /// <summary>Fits to the same trials in several bands. Unless a method knows better, each band is fitted by itself.</summary>
    public virtual SpatialFit[] Fit(
        IReadOnlyList<TrialSet> bands,
        IReadOnlyDictionary<string, string> given,
        out IReadOnlyDictionary<string, string> chosen,
        IProgress<double>? progress = null)
    {
        var fits = new SpatialFit[bands.Count];
        chosen = given;
        for (int b = 0; b < fits.Length; b++)
        {
            fits[b] = Fit(bands[b], given, out chosen, fits.Length == 1 ? progress : null);
        }

        return fits;
    }

    /// <summary>Does the work that all candidates share on one set of trials. The result is used from one thread.</summary>
    public abstract Fitter Prepare(TrialSet trials);

    /// <summary>The settings as they take effect on these trials. Candidates that come out equal are tried once.</summary>
    public virtual Settings Effective(Settings settings, TrialSet trials) => settings;

    /// <exception cref="InputException">A setting is not this method's, or the trials lack what it needs.</exception>
    protected GridSearch Search(TrialSet trials, IReadOnlyDictionary<string, string> given, IProgress<double>? progress)
    {
        var grids = Resolve(given);
        return Lacks(trials) is { } reason ? throw new InputException(reason) : new GridSearch(this, trials, grids, progress);
    }
}
