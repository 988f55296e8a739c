using System.Text;
using EdgeBci.Core;
using EdgeBci.Core.Format1;
using EdgeBci.Models.Design;

namespace EdgeBci.Models.Images;

/// <summary>The sections of a format 1 image, from a design and back.</summary>
internal static class Format1Image
{
    private const double Q12 = 1 << 12;

    public static void Write(ModelDesign design, ImageWriter image)
    {
        image.Section(Format1Layout.SignalSection, writer => WriteSignal(writer, design));
        if (design.Schedule.NotchHz != 0)
        {
            image.Section(Format1Layout.NotchSection, writer => WriteNotch(writer, design.Schedule));
        }

        LinearReadout score = design.Score, task = design.Task ?? score.Times(0);
        double bias = score.Bias, taskBias = task.Bias;
        foreach ((int b, BandDesign band) in design.Bands.Index())
        {
            var quantised = new Format1Band(band, design.WeightsIn(b, score), design.WeightsIn(b, task), design.LogFeatures);
            image.Section(Format1Layout.BandSection, quantised.Write);
            bias += quantised.BiasChange;
            taskBias += quantised.TaskBiasChange;
        }

        image.Section(Format1Layout.ReadoutSection, writer => WriteReadouts(writer, design, bias, taskBias));
        if (design.Commands is { } commands)
        {
            image.Section(Format1Layout.CommandSection, writer => WriteCommands(writer, ToSettings(commands)));
        }
    }

    public static ModelDesign Read(Format1Model model, TrainingNotes notes)
    {
        CommandSettings commands = model.Commands;
        LinearReadout Readout(ReadoutSettings settings, Func<ModelBand, long[]> weights) => new(
            [.. model.Bands.SelectMany(weights).Select(Q16.Value)],
            Q16.Value(settings.Bias), Q16.Value(settings.Mean), Q16.Value(settings.Spread));
        return new ModelDesign
        {
            Method = notes.Method,
            Schedule = new Schedule(model.RateMilliHz / 1000.0, model.Halvings, model.Hop)
            {
                Format = model.Version,
                NotchHz = model.NotchHz,
            },
            Channels = [.. model.ChannelNames.Select(Encoding.UTF8.GetString)],
            ClassNames = [.. model.ClassNames.Select(Encoding.UTF8.GetString)],
            ClassCodes = notes.ClassCodes,
            Interval = notes.Interval,
            Bands = [.. model.Bands.Select(Format1Band.ToDesign)],
            LogFeatures = model.LogFeatures,
            Classes = Readout(model.Score, band => band.Weights).AsTwoClasses(),
            ScoreReach = model.Score.Reach / Q12,
            Task = model.Task.Spread == 0 ? null : Readout(model.Task, band => band.TaskWeights),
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

        WriteReadout(bias, design.Score.Mean, design.Score.Spread, design.ScoreReach, AdaptationPace.ScoreMemoryHops);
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
