using System.Text;
using EdgeBci.Core;
using EdgeBci.Core.Format1;
using EdgeBci.Core.Image;
using EdgeBci.Models.Design;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Models.Images;

/// <summary>
/// Turns a floating-point design into the image that the device runs, and back. The same design gives the same bytes.
/// </summary>
internal static class Quantiser
{
    private const int KnownAnswerSeed = 1299;
    private const double Q12 = 1 << 12;

    /// <param name="withKnownAnswer">A device needs it. A model that is only scored on the host does not.</param>
    public static byte[] ToImage(ModelDesign design, bool withKnownAnswer = true)
    {
        CheckLimits(design);
        var image = new ImageWriter(design.Version);
        image.Section(Format1Layout.SignalSection, writer => WriteSignal(writer, design));
        if (design.Schedule.NotchHz != 0)
        {
            image.Section(Format1Layout.NotchSection, writer => WriteNotch(writer, design.Schedule));
        }

        double bias = design.Bias, taskBias = design.Task?.Bias ?? 0;
        int first = 0;
        foreach (BandDesign band in design.Bands)
        {
            double[] taskWeights = design.Task?.Weights[first..(first + band.Weights.Length)] ?? new double[band.Weights.Length];
            var quantised = new BandQuantiser(band, taskWeights, design.LogFeatures);
            image.Section(Format1Layout.BandSection, quantised.Write);
            bias += quantised.BiasChange;
            taskBias += quantised.TaskBiasChange;
            first += band.Weights.Length;
        }

        image.Section(Format1Layout.ReadoutSection, writer => WriteReadouts(writer, design, bias, taskBias));
        if (design.Commands is { } commands)
        {
            image.Section(Format1Layout.CommandSection, writer => WriteCommands(writer, ToSettings(commands)));
        }

        image.Section(ModelFormat.TrainingSection, new TrainingNotes(design.Method, design.ClassCodes, design.Interval).Write);
        if (withKnownAnswer)
        {
            int answer = AnswerOf(Load(image.Finish()));
            image.Section(ModelFormat.KnownAnswerSection, writer =>
            {
                writer.Write(KnownAnswerSeed);
                writer.Write(answer);
            });
        }

        return image.Finish();
    }

    /// <summary>The model that the runtime would load, for scoring on the host.</summary>
    public static Model ToModel(ModelDesign design) => Load(ToImage(design, withKnownAnswer: false));

    /// <summary>
    /// What the image stands for. Its filters have unit length, and their weights and the bias make up for that.
    /// </summary>
    public static ModelDesign ToDesign(Model image)
    {
        var model = (Format1Model)image;
        TrainingNotes notes = TrainingNotes.Of(model);
        CommandSettings commands = model.Commands;
        return new ModelDesign
        {
            Method = notes.Method,
            Version = model.Version,
            Schedule = new Schedule(model.RateMilliHz / 1000.0, model.Halvings, model.Hop) { NotchHz = model.NotchHz },
            Channels = [.. model.ChannelNames.Select(Encoding.UTF8.GetString)],
            ClassNames = [.. model.ClassNames.Select(Encoding.UTF8.GetString)],
            ClassCodes = notes.ClassCodes,
            Interval = notes.Interval,
            Bands = [.. model.Bands.Select(BandQuantiser.ToDesign)],
            LogFeatures = model.LogFeatures,
            Bias = Q16.Value(model.Score.Bias),
            ScoreMean = Q16.Value(model.Score.Mean),
            ScoreSpread = Q16.Value(model.Score.Spread),
            ScoreReach = model.Score.Reach / Q12,
            Task = model.Task.Spread == 0 ? null : new TaskReadout(
                [.. model.Bands.SelectMany(band => band.TaskWeights).Select(Q16.Value)],
                Q16.Value(model.Task.Bias), Q16.Value(model.Task.Mean), Q16.Value(model.Task.Spread)),
            Commands = commands.Budgets.Length == 0 ? null : new CommandDesign(
                commands.OnlyClass == Decision.NoCommand ? null : commands.OnlyClass, commands.RefractoryHops,
                Q16.Value(commands.Leak), Q16.Value(commands.ScoreGain), Q16.Value(commands.TaskGain),
                Q16.Value(commands.InputLimit), Q16.Value(commands.Budget),
                [.. commands.Budgets.Zip(commands.Thresholds, (budget, threshold) => (Q16.Value(budget), Q16.Value(threshold)))]),
        };
    }

    public static CommandSettings ToSettings(CommandDesign commands) => new()
    {
        OnlyClass = commands.OnlyClass ?? Decision.NoCommand,
        RefractoryHops = commands.RefractoryHops,
        Leak = Q16.Of(commands.Leak),
        ScoreGain = Q16.Of(commands.ScoreGain),
        TaskGain = Q16.Of(commands.TaskGain),
        InputLimit = Q16.Of(commands.InputLimit),
        Budget = Q16.Of(commands.FalsePerMinute),
        Budgets = [.. commands.Thresholds.Select(row => Q16.Of(row.FalsePerMinute))],
        Thresholds = [.. commands.Thresholds.Select(row => Math.Max(1, Q16.Of(row.Threshold)))],
    };

    /// <exception cref="InputException">No model can have so many channels, or so few.</exception>
    public static void CheckChannelCount(int count)
    {
        if (count is < ModelFormat.MinChannels or > ModelFormat.MaxChannels)
        {
            throw new InputException(
                $"A model has {ModelFormat.MinChannels} to {ModelFormat.MaxChannels} channels, not {count}.",
                $"Choose them with {Setting.Channels}.");
        }
    }

    private static Model Load(byte[] image) => ModelImage.Load(image, 0, image.Length, out _)
        ?? throw new InputException(
            "The fitted model does not fit the runtime's number formats.",
            $"Check the recording's unit ({Setting.Unit}), or widen {Setting.Band}.");

    private static int AnswerOf(Model model)
    {
        model.KnownAnswerSeed = KnownAnswerSeed;
        return KnownAnswerCheck.Run(model).Answer;
    }

    private static void CheckLimits(ModelDesign design)
    {
        CheckChannelCount(design.Channels.Count);
        if (design.Schedule.Hop < Format1Layout.MinHop || design.Schedule.Halvings > Format1Layout.MaxHalvings)
        {
            throw new InputException(
                $"A model cannot run at {design.Schedule.Rate:0.###} Hz.",
                $"Choose a rate with {Setting.Rate}, such as 250.");
        }
    }

    private static void WriteSignal(BinaryWriter writer, ModelDesign design)
    {
        writer.Write((int)Math.Round(design.Schedule.Rate * 1000));
        writer.Write([(byte)design.Schedule.Halvings, (byte)design.Schedule.Hop, design.LogFeatures ? (byte)1 : (byte)0]);
        writer.Write((byte)design.Channels.Count);
        TrainingNotes.WriteTexts(writer, design.Channels);
    }

    private static void WriteNotch(BinaryWriter writer, Schedule schedule)
    {
        (int a1, int a2) = NotchPoles.Of(schedule);
        writer.Write((byte)schedule.NotchHz);
        writer.Write(a1);
        writer.Write(a2);
    }

    private static void WriteReadouts(BinaryWriter writer, ModelDesign design, double bias, double taskBias)
    {
        TrainingNotes.WriteTexts(writer, design.ClassNames);
        void WriteReadout(double offset, double mean, double spread, double reach, ushort memoryHops)
        {
            writer.Write(Q16.Of(offset));
            writer.Write(Q16.Of(mean));
            writer.Write(Q16.Of(spread));
            writer.Write((ushort)Math.Clamp(Math.Round(reach * Q12), 0, ushort.MaxValue));
            writer.Write(memoryHops);
        }

        WriteReadout(bias, design.ScoreMean, design.ScoreSpread, design.ScoreReach, AdaptationPace.ScoreMemoryHops);
        WriteReadout(
            taskBias, design.Task?.Mean ?? 0, design.Task?.Spread ?? 0, AdaptationPace.TaskReach, AdaptationPace.TaskMemoryHops);
        AdaptationSettings pace = AdaptationPace.For(design.Bands.Max(band => band.Whitener.RowCount));
        foreach (int hops in (int[])[pace.UpdateHops, pace.PriorHops, pace.MemoryHops])
        {
            writer.Write((ushort)hops);
        }
    }

    private static void WriteCommands(BinaryWriter writer, CommandSettings commands)
    {
        writer.Write([(byte)(commands.OnlyClass + 1), (byte)commands.RefractoryHops]);
        writer.Write((ushort)commands.Leak);
        foreach (int value in (int[])[commands.ScoreGain, commands.TaskGain, commands.InputLimit, commands.Budget])
        {
            writer.Write(value);
        }

        writer.Write((byte)commands.Budgets.Length);
        foreach ((int budget, int threshold) in commands.Budgets.Zip(commands.Thresholds))
        {
            writer.Write(budget);
            writer.Write(threshold);
        }
    }
}
