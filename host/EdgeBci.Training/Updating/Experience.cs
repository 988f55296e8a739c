using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Updating;

/// <summary>All that an update needs of earlier recordings, as a model's <see cref="SideFile"/> holds it.</summary>
/// <param name="HeldOut">See <see cref="HeldOutScores"/>. Oldest first.</param>
/// <param name="Seen">The <see cref="Fingerprint"/> of each recording that was learned from. Format 1 keeps none.</param>
internal sealed record Experience(Past Past, IReadOnlyList<Replay> HeldOut, IReadOnlyList<long> Seen)
{
    // A trial's say halves with each so many that come after it. One that is twice as old is forgotten.
    private const double HalfLifeTrials = 150;

    private const double LeastWeight = 0.01;
    private const int MostRecordings = 2000;

    /// <param name="bytes">A starter has had no trials, and needs none.</param>
    /// <param name="name">What to call the side file in an error.</param>
    /// <exception cref="InputException">The side file is missing, damaged, or of another model.</exception>
    public static Experience Of(ModelFile model, byte[]? bytes, string name)
    {
        IReadOnlyList<BandDesign> bands = model.Design.Bands;
        var blank =
            new Past([.. bands.Select(PassBand.Of)], [], [.. bands.Select(_ => TaskContrast.Empty(model.Channels.Count))]);
        if (model.IsUncalibrated)
        {
            return new Experience(blank, [], []);
        }

        var side = SideFile.Parse(bytes, model, name);
        var memory = CalibrationMemory.Of(side, model, name);
        ElectrodeSpace[] spaces = [.. bands.Select(band => new ElectrodeSpace(band.Mixing))];
        Past past = blank with
        {
            Trials = [.. memory.Labels.Select((label, i) =>
                new PastTrial(label, 1, [.. spaces.Select((space, b) => space.Enter(memory.Covariances[b][i]))]))],
        };
        try
        {
            return side.Sections.GetValueOrDefault(SideFile.ExperienceSection) is { } section
                ? Read(new BinaryReader(new MemoryStream(section)), model, past)
                : new Experience(past, [], []);
        }
        catch (Exception error) when (error is EndOfStreamException or InvalidDataException)
        {
            throw SideFile.Unusable(name, "is damaged");
        }
    }

    /// <summary>The sections that a model of format 2 keeps beside it.</summary>
    /// <param name="model">The image of <paramref name="fit"/>.</param>
    public static Dictionary<int, byte[]> Sections(
        FittedModel fit, ModelFile model, IReadOnlyList<Replay> heldOut, IEnumerable<long> seen)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.WriteAll([.. seen.TakeLast(MostRecordings)], (long print) => writer.Write(print));
        writer.WriteAll(fit.Bands[0].Trials.Trials, trial => writer.Write((float)trial.Weight));
        foreach ((FittedBand band, TaskContrast task) in fit.Bands.Zip(fit.Tasks))
        {
            foreach ((double hops, Matrix<double> mean) in task.Moved(band.Signal.Space.Enter).Parts)
            {
                writer.Write((float)hops);
                CalibrationMemory.WriteTriangle(writer, mean);
            }
        }

        writer.WriteAll([.. HeldOutScores.Newest(heldOut)], (Replay replay) => HeldOutScores.Write(writer, replay));
        return new()
        {
            [SideFile.TrialsSection] = fit.Memory.Moved(fit.Design, model.Design).ToBytes(),
            [SideFile.ExperienceSection] = stream.ToArray(),
        };
    }

    /// <summary>The past as it counts once so many new trials have come. Each class keeps its own newest trials.</summary>
    public Past FadedBy(int trials, int classes)
    {
        double factor = Math.Pow(2, -trials / HalfLifeTrials);
        HashSet<PastTrial> kept =
            [.. Past.Trials.GroupBy(trial => trial.Label).SelectMany(own => own.TakeLast((int)(2 * HalfLifeTrials / classes)))];
        return Past with
        {
            Trials = [.. Past.Trials.Where(kept.Contains)
                .Select(trial => trial with { Weight = Math.Max(factor * trial.Weight, LeastWeight) })],
            Tasks = [.. Past.Tasks.Select(task => task.Faded(factor))],
        };
    }

    private static Experience Read(BinaryReader reader, ModelFile model, Past past)
    {
        long[] seen = reader.ReadAll(reader.ReadInt64);
        float[] weights = reader.ReadAll(reader.ReadSingle);
        (double, Matrix<double>) Part() => (reader.ReadSingle(), CalibrationMemory.ReadTriangle(reader, model.Channels.Count));
        TaskContrast[] tasks = [.. past.Bands.Select(_ => new TaskContrast([Part(), Part()]))];
        Replay[] heldOut = reader.ReadAll(() => HeldOutScores.Read(reader, model.Model));
        bool sound = weights.Length == past.Trials.Count && weights.All(weight => weight is > 0 and <= 1)
            && tasks.SelectMany(task => task.Parts).All(part => part.Hops is >= 0 and < int.MaxValue && part.Mean.IsFinite());
        PastTrial[] trials = [.. past.Trials.Zip(weights, (trial, weight) => trial with { Weight = weight })];
        return sound
            ? new Experience(past with { Trials = trials, Tasks = tasks }, heldOut, seen)
            : throw new InvalidDataException();
    }
}
