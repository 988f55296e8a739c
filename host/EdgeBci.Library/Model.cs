using EdgeBci.Models.Export;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Updating;

namespace EdgeBci;

/// <summary>A trained model: the very bytes that a device runs. It never changes, so threads may share it.</summary>
public sealed class Model
{
    private readonly TrainedFiles? _trained;
    private readonly byte[]? _side;
    private readonly string _sideName;

    internal Model(TrainedFiles trained)
        : this(ModelFile.From(trained.Image), trained.Memory) => _trained = trained;

    internal Model(ModelFile file, byte[]? side = null, string sideName = "The model's .cal file")
    {
        (File, _side, _sideName) = (file, side, sideName);
        History = [.. file.Provenance.History.Select(sitting => (sitting.Date, sitting.Trials))];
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

    /// <summary>Whose model it is, if it says.</summary>
    public string? Wearer => File.Provenance.Wearer;

    /// <summary>The trials learned on each day, oldest first. Beyond six days, the first entry sums the oldest.</summary>
    public IReadOnlyList<(DateOnly? Date, int Trials)> History { get; }

    internal ModelFile File { get; }

    /// <summary>The image of format 1 that goes to a device of release 1, if there is one.</summary>
    internal byte[]? Twin =>
        _side is null ? null : SideFile.Parse(_side, File, _sideName).Sections.GetValueOrDefault(SideFile.TwinSection);

    /// <summary>Reads a model file (<c>.ebm</c>), and the <c>.cal</c> beside it if there is one.</summary>
    /// <exception cref="InputException">The file is absent, damaged, or of a newer format.</exception>
    public static Model Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return PropertyNames.Usual.Speaking(() =>
        {
            var file = ModelFile.Read(path);
            string side = SideFile.PathBeside(path);
            return new Model(file, SideFile.BytesIfAny(side, file), side);
        });
    }

    /// <summary>Makes a model of <c>left</c> against <c>right</c> with no calibration, as <c>edgebci starter</c> does.</summary>
    /// <param name="channels">Names in the 10-20 system, with an electrode over each motor area.</param>
    /// <param name="rate">In Hz.</param>
    /// <param name="wearer">A name for the model to carry.</param>
    /// <exception cref="InputException">No starter could work on these channels, or at this rate.</exception>
    public static Model Starter(IEnumerable<string> channels, double rate, string? wearer = null)
    {
        ArgumentNullException.ThrowIfNull(channels);
        string[] names = [.. channels.Select(name => name ?? "")];
        return PropertyNames.Usual.Speaking(() =>
            new Model(Training.Starters.Starter.Make(names, rate, new() { Wearer = wearer }).Files));
    }

    /// <summary>Reads a copy of a model file's bytes.</summary>
    /// <exception cref="InputException">They are damaged, or of a newer format.</exception>
    public static Model FromBytes(ReadOnlySpan<byte> image) => new(ModelFile.From(image.ToArray()));

    /// <summary>A copy of the model file's bytes.</summary>
    public byte[] ToBytes() => [.. File.Image];

    /// <summary>
    /// Writes a model file, replacing an old one only on success. A model fresh from <see cref="Trainer"/> or
    /// <see cref="Update"/> also writes <paramref name="path"/> with <c>.cal</c> added, which later updates need.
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

    /// <summary>Makes a new model from this one and a day's trials, as <c>edgebci update</c> does.</summary>
    /// <param name="recordings">With cues, from a calibration or a game. One that was learned from is passed over.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="InputException">The recordings do not fit, or the <c>.cal</c> was missing or damaged.</exception>
    public UpdateResult Update(IEnumerable<Recording> recordings, UpdateOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(recordings);
        return PropertyNames.InUpdate.Speaking(() => new UpdateResult(Updater.Update(
            File, _side, Arguments.Session(recordings), options?.Checked(), _sideName)));
    }

    /// <summary>Scores each day of a wearer's recordings, in order of date, as <c>edgebci progress</c> does.</summary>
    /// <param name="recordings">Days with no cues are left out.</param>
    /// <param name="classes">Each class with its markers' code, if they are not the model's.</param>
    /// <exception cref="InputException">The recordings do not fit the model.</exception>
    public IReadOnlyList<ProgressDay> Progress(
        IEnumerable<Recording> recordings, IReadOnlyList<(string Name, string Code)>? classes = null)
    {
        ArgumentNullException.ThrowIfNull(recordings);
        return PropertyNames.InEvaluation.Speaking(() => WearerProgress
            .Of(File, _side, Arguments.Session(recordings), Arguments.Classes(classes))
            .Points.Select(point => new ProgressDay(point)).ToArray());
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
