using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Wording;
using EdgeBci.Training.Sessions;

namespace EdgeBci.Training.Updating;

/// <param name="Classes">Event codes by class name, if they are not the model's.</param>
/// <param name="Wearer">A name in place of the model's. A blank one takes the name away.</param>
/// <param name="Interval">The part of each new trial that counts, and the new model's, if not the old model's.</param>
internal sealed record UpdateSettings(ClassMap? Classes = null, string? Wearer = null, Interval? Interval = null);

/// <summary>
/// Adds labelled trials to a model, without the recordings that it came from. The labels are the cues, and never the model's own
/// guesses. The same input gives the same bytes.
/// </summary>
internal static class Updater
{
    /// <summary>Updates a model on disk, and writes nothing. The result's files may be saved over it.</summary>
    /// <exception cref="InputException">The recordings do not fit the model, or its side file cannot be used.</exception>
    public static UpdateResult Update(string modelPath, IReadOnlyList<Recording> recordings, UpdateSettings? settings = null)
    {
        var model = ModelFile.Read(modelPath);
        string side = SideFile.PathBeside(modelPath);
        return Update(model, SideFile.BytesIfAny(side, model), recordings, settings, side);
    }

    /// <param name="side">The side file's bytes. A starter needs none.</param>
    /// <param name="recordings">Those of one date are consecutive runs of one sitting, and so are those with no date.</param>
    public static UpdateResult Update(
        ModelFile model, byte[]? side, IReadOnlyList<Recording> recordings, UpdateSettings? settings, string sideName)
    {
        string? wearer = settings?.Wearer is { } name ? Provenance.CheckedName(name) : model.Provenance.Wearer;
        var experience = Experience.Of(model, side, sideName);
        List<Problem> warnings = [];
        if (model.Provenance.Wearer is { } earlier && wearer is not null && wearer != earlier)
        {
            warnings.Add($"The model was {earlier}'s, and keeps what it learned then. For another person, begin with a starter.");
        }

        Session session = Read(model, recordings, settings?.Classes, warnings);
        HashSet<long> seen = [.. experience.Seen];
        Run[] fresh = [.. session.Runs.Where(run => seen.Add(Fingerprint.Of(run)))];
        warnings.AddRange(session.Runs.Except(fresh).Select(run => (Problem)$"{run.Name} was given before, and counts once."));

        TrainedFiles? files = null;
        List<LearnedDay> days = [];
        foreach (Run[] runs in Days(fresh))
        {
            var day = new DayUpdate(model, experience, session with { Runs = runs }, settings?.Interval);
            (files, LearnedDay learned) = day.Learn(wearer);
            days.Add(learned);
            warnings.AddRange(day.Warnings);
            model = ModelFile.From(files.Image);
            experience = Experience.Of(model, files.Memory, sideName);
        }

        return new UpdateResult(files ?? new TrainedFiles(model.Image, side!), days, [.. warnings.Distinct()]);
    }

    // By date, or as given if any has none. Plain rest sets thresholds and teaches nothing, so alone it joins the last day.
    private static IEnumerable<Run[]> Days(Run[] runs)
    {
        DateOnly?[] cued = [.. runs.Where(run => run.Cues.Count > 0).Select(run => run.Date)];
        return cued.Contains(null) ? [runs] : runs.GroupBy(run => cued.Contains(run.Date) ? run.Date : cued.Max())
            .OrderBy(day => day.Key).Select(day => day.ToArray());
    }

    private static Session Read(ModelFile model, IReadOnlyList<Recording> recordings, ClassMap? given, List<Problem> warnings)
    {
        var own = new ClassMap([.. model.ClassNames], [.. model.ClassCodes]);
        List<Problem> absent = [];
        ClassMap classes = ClassMap.ForModel(own, given, recordings, absent);
        Session session = Session.Read(recordings, classes, model.Channels, model.Rate) with { Channels = model.Channels };
        if (session.Runs.SelectMany(run => run.Cues).DistinctBy(cue => cue.Label).Count() < 2)
        {
            throw new InputException(absent.FirstOrDefault()?.After($"The model's classes are {own}.") ?? new Problem(
                $"An update needs cues of the model's classes, {own}, and the recordings lack them.",
                $"Name the column that holds them with {Setting.MarkerColumn}, or a table of them with {Setting.Events}."));
        }

        warnings.AddRange(absent);
        return session;
    }
}
