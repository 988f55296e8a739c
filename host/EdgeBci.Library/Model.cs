using EdgeBci.Models.Export;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Training.Evaluation;

namespace EdgeBci;

/// <summary>A trained model: the very bytes that a device runs. It never changes, so threads may share it.</summary>
public sealed class Model
{
    private readonly TrainedFiles? _trained;

    internal Model(TrainedFiles trained)
        : this(ModelFile.From(trained.Image)) => _trained = trained;

    private Model(ModelFile file)
    {
        File = file;
        Channels = [.. file.Channels];
        Classes = [.. file.ClassNames];
    }

    /// <summary>The channels' names, in the order that a <see cref="Frame"/> holds them.</summary>
    public IReadOnlyList<string> Channels { get; }

    /// <summary>The names of its two to four classes.</summary>
    public IReadOnlyList<string> Classes { get; }

    /// <summary>The rate at which it takes frames, in Hz.</summary>
    public double Rate => File.Rate;

    /// <summary>Eight hexadecimal digits, as <c>edgebci status</c> shows them.</summary>
    public string Checksum => File.Checksum;

    /// <summary>1 or 2. Only format 2 has asks, probabilities and more than two classes.</summary>
    public int FormatVersion => File.Model.Version;

    internal ModelFile File { get; }

    /// <summary>Reads a model file (<c>.ebm</c>).</summary>
    /// <exception cref="InputException">The file is absent, damaged, or of a newer format.</exception>
    public static Model Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return PropertyNames.Usual.Speaking(() => new Model(ModelFile.Read(path)));
    }

    /// <summary>Reads a copy of a model file's bytes.</summary>
    /// <exception cref="InputException">They are damaged, or of a newer format.</exception>
    public static Model FromBytes(ReadOnlySpan<byte> image) => new(ModelFile.From(image.ToArray()));

    /// <summary>A copy of the model file's bytes.</summary>
    public byte[] ToBytes() => [.. File.Image];

    /// <summary>
    /// Writes a model file, replacing an old one only on success. A model fresh from <see cref="Trainer"/> also writes
    /// <paramref name="path"/> with <c>.cal</c> added, for <c>edgebci adapt</c>.
    /// </summary>
    /// <exception cref="InputException">The file cannot be written, or something other than a model is there.</exception>
    public void Save(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (_trained is null)
        {
            new OutputFile(path, OutputKind.Model).Write(File.Image);
        }
        else
        {
            _trained.Save(path);
        }
    }

    /// <summary>Writes the band-passes, filters, patterns and weights as JSON, as <c>edgebci export</c> does.</summary>
    /// <exception cref="InputException">The file cannot be written, or something other than an export is there.</exception>
    public void Export(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        new OutputFile(path, OutputKind.Export).Write(ModelExport.ToBytes(File));
    }

    /// <summary>
    /// Plays a session through the device's code and scores it against its cues, as <c>edgebci evaluate</c> does.
    /// </summary>
    /// <param name="recordings">Consecutive runs of one session. Adaptation carries over from each to the next.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="InputException">The recordings or the options do not fit the model.</exception>
    public Evaluation Evaluate(IEnumerable<Recording> recordings, EvaluationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(recordings);
        options ??= new EvaluationOptions();
        return PropertyNames.InEvaluation.Speaking(() =>
        {
            var session = new TestSession(
                File, Arguments.Session(recordings), Arguments.Classes(options.Classes), Arguments.Interval(options.Interval));
            FeatureTable? table = options.FeaturesFile is null ? null : new FeatureTable(File);
            SessionResult result =
                session.Evaluate(Arguments.Mode(options.Adaptation), table is null ? null : table.Add, options.Controls());
            if (options.FeaturesFile is { } path)
            {
                new OutputFile(path, OutputKind.Features).Write(stream => table!.Write(stream, result.Replay));
            }

            return new Evaluation(result, session.Warnings);
        });
    }
}
