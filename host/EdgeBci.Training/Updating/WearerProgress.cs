using EdgeBci.Electrodes;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Commands;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Rhythms;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Training.Updating;

/// <summary>One date's recordings, or one recording that has no date.</summary>
/// <param name="Learned">Whether the model has learned from any of them, which flatters all but the ERD.</param>
/// <param name="Erd">
/// For the left and the right side of the head, the change of power in a task, as a share of that before the cue.
/// </param>
internal sealed record ProgressPoint(
    DateOnly? Date, IReadOnlyList<string> Files, bool Learned, SessionResult Result, IReadOnlyList<double?> Erd)
{
    public string Name => new Sitting(Date, 0).Day ?? Files[0];
}

/// <summary>One model over a wearer's recordings. The model is the same throughout, so what changes is the wearer.</summary>
/// <param name="Points">By date. Those with none come first, as they were given.</param>
/// <param name="Electrodes">Where each side's ERD is taken: the nearest to C3 and to C4, or null if none is near.</param>
internal sealed record WearerProgress(
    ModelFile Model, IReadOnlyList<ProgressPoint> Points, IReadOnlyList<string?> Electrodes, IReadOnlyList<Problem> Warnings)
{
    // Radians: about one step of the 10-20 system.
    private const double FarthestFromHand = Math.PI / 5;

    // The middles of the 1 s windows that are clear of the cue, and of the ends of the interval.
    private const double HalfWindowSeconds = 0.5;

    /// <summary>The sides of the head, in the order of <see cref="ProgressPoint.Erd"/>.</summary>
    public static IReadOnlyList<string> Sides { get; } = ["left", "right"];

    /// <exception cref="InputException">The recordings do not fit the model, or none has its cues.</exception>
    public static WearerProgress Of(string modelPath, IReadOnlyList<Recording> recordings, ClassMap? classes, Interval? interval)
    {
        var model = ModelFile.Read(modelPath);
        return Of(model, SideFile.BytesIfAny(SideFile.PathBeside(modelPath), model), recordings, classes, interval);
    }

    public static WearerProgress Of(
        ModelFile model, byte[]? side, IReadOnlyList<Recording> recordings, ClassMap? classes, Interval? interval = null)
    {
        IReadOnlyList<long> seen = Seen(model, side);
        string?[] electrodes = [Nearest("C3", model.Channels), Nearest("C4", model.Channels)];
        Recording[][] days = [.. recordings
            .GroupBy(recording => (recording.Date, Alone: recording.Date is null ? recording : null))
            .OrderBy(day => day.Key.Date).Select(day => day.OrderBy(recording => recording.Start).ToArray())];
        var measured = Jobs.Map(days, day =>
        {
            var session = new TestSession(model, day, classes, interval);
            return (session.Warnings, Point: Measure(model, day, session, seen, electrodes));
        });
        ProgressPoint[] points = [.. measured.Select(each => each.Point).OfType<ProgressPoint>()];
        if (points.Length == 0)
        {
            throw new InputException(measured.SelectMany(each => each.Warnings).FirstOrDefault() ?? new Problem(
                "No recording has cues of the model's classes.",
                $"Name the column that holds them with {Setting.MarkerColumn}, or a table of them with {Setting.Events}."));
        }

        string[] uncued = [.. days.Where((_, i) => measured[i].Point is null).SelectMany(day => day.Select(own => own.Name))];
        string?[] remarks =
        [
            uncued.Length > 0 ? $"Left out for lack of cues: {string.Join(", ", uncued)}." : null,
            points.Any(point => point.Date is null) ? "Recordings with no date stand first, each alone, as given." : null,
            points.Any(point => point.Learned) ? "The model has learned from some of these days, so it flatters them." : null,
            seen.Count == 0 && !model.IsUncalibrated
                ? "Nothing beside the model says which days it learned from. It flatters those."
                : null,
        ];
        return new WearerProgress(
            model, points, electrodes, [.. measured.SelectMany(each => each.Warnings).Distinct(), .. remarks.OfType<string>()]);
    }

    // A model is scored as well without its side file.
    private static IReadOnlyList<long> Seen(ModelFile model, byte[]? side)
    {
        try
        {
            return Experience.Of(model, side, "").Seen;
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static ProgressPoint? Measure(
        ModelFile model, Recording[] day, TestSession session, IReadOnlyList<long> seen, string?[] electrodes)
    {
        if (session.Runs.All(run => run.Cues.Count == 0))
        {
            return null;
        }

        SessionResult result = session.Evaluate(controls: CuedAsks.For(model, session.Runs));
        var spectra = new TrialSpectra(session.Runs, model.Design with { Interval = session.Interval });
        return new ProgressPoint(
            day[0].Date,
            [.. day.Select(recording => recording.Name)],
            seen.Count > 0 && session.Runs.Select(Fingerprint.Of).Any(seen.Contains),
            result,
            [.. electrodes.Select((electrode, side) =>
                electrode is null ? null : Erd(spectra, model, session.Interval, electrode, Sides[1 - side]))]);
    }

    // A side of the head serves the other hand. Where no class names that hand, every task counts.
    private static double? Erd(TrialSpectra spectra, ModelFile model, (double, double) interval, string electrode, string hand)
    {
        int channel = model.Channels.ToList().IndexOf(electrode);
        int named = model.ClassNames.ToList().FindIndex(name => name.Contains(hand, StringComparison.OrdinalIgnoreCase));
        (double start, double end) = interval;
        double middle = (start + end) / 2, reach = Math.Max(((end - start) / 2) - HalfWindowSeconds, 0.125);
        double Level(TrialSpectrum trial, Func<double, bool> when) =>
            trial.Course[channel].Where((decibels, step) => when(spectra.Times[step]) && double.IsFinite(decibels)).Mean();
        double change = spectra.Trials.Where(trial => named < 0 ? trial.Label != model.Model.RestClass : trial.Label == named)
            .Select(trial =>
                Level(trial, time => Math.Abs(time - middle) <= reach) - Level(trial, time => time <= -HalfWindowSeconds))
            .Where(double.IsFinite).Mean();
        return double.IsFinite(change) ? Math.Pow(10, change / 10) - 1 : null;
    }

    private static string? Nearest(string handArea, IReadOnlyList<string> channels)
    {
        ScalpPosition area = Montage.Find(handArea)!.Value;
        return channels.Select(name => (Name: name, Place: Montage.Find(name)))
            .Where(own => own.Place is { } place && place.X * area.X > 0.01 && place.AngleTo(area) <= FarthestFromHand)
            .OrderBy(own => own.Place!.Value.AngleTo(area)).Select(own => own.Name).FirstOrDefault();
    }
}
