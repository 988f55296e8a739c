using System.Text;
using EdgeBci.Core;
using EdgeBci.Core.Format2;
using EdgeBci.Models.Design;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Models.Images;

/// <summary>The sections of a format 2 image, from a design and back.</summary>
internal static class Format2Image
{
    // The calibration counts as 6 s of the new day, and adaptation remembers 20 minutes, in which one-sided use weighs little.
    private const int PriorHops = 24, MemoryHops = 4800;

    // A design's reach is half of what one-sided use can do. This format allows for four fifths.
    private const double ReachFactor = 1.6;

    private const double LevelsPerMicrovolt = (1 << Format2Layout.LevelBits) / Frame.MicrovoltsPerCount;
    private const double FilterOne = 1 << Format2Layout.FilterBits;

    public static void Write(ModelDesign design, ImageWriter image)
    {
        (CorrelationRoot Root, Matrix<double> Filters)[] bands = [.. design.Bands.Select(InWhitenedSpace)];
        double[] lengths = [.. bands.SelectMany(band => band.Filters.RowNorms(2)).Select(length => Math.Max(length, 1e-12))];
        LinearReadout[] readouts = [.. design.Classes.Append(design.Task ?? design.Score.Times(0))
            .Select(readout => readout.ForUnitFilters(lengths, design.LogFeatures))];
        image.Section(Format2Layout.SignalSection, writer => WriteSignal(writer, design));
        image.Section(Format2Layout.ReadoutSection, writer => WriteReadouts(writer, design, readouts));
        foreach ((int b, BandDesign band) in design.Bands.Index())
        {
            image.Section(Format2Layout.BandSection, writer =>
            {
                WriteBand(writer, band, design.Schedule, bands[b].Root, bands[b].Filters.NormalizeRows(2));
                Write(writer, readouts.SelectMany(readout => design.WeightsIn(b, readout)).Select(Q16.Of));
            });
        }

        if (design.Control is { } control)
        {
            image.Section(Format2Layout.CommandSection, writer => WriteCommands(writer, ToConstants(control)));
            image.Section(Format2Layout.ConfidenceSection, writer => Write(
                writer, Q16.Of(control.AskGain), control.AskWindows, Q16.Of(control.ProbabilityGain),
                    Q16.Of(control.Confidence)));
        }
    }

    public static ModelDesign Read(Format2Model model, TrainingNotes notes)
    {
        var schedule = new Schedule(model.RateMilliHz / 1000.0, model.Halvings, model.Hop) { Format = model.Version };
        LinearReadout[] readouts = [.. model.Readouts.Select((readout, k) => new LinearReadout(
            [.. model.Bands.SelectMany(band => band.Weights[k]).Select(Q16.Value)],
            Q16.Value(readout.Bias), Q16.Value(readout.Mean), Q16.Value(readout.Spread)))];
        return new ModelDesign
        {
            Method = notes.Method,
            Schedule = schedule,
            Channels = [.. model.ChannelNames.Select(Encoding.UTF8.GetString)],
            ClassNames = [.. model.ClassNames.Select(Encoding.UTF8.GetString)],
            ClassCodes = notes.ClassCodes,
            Interval = notes.Interval,
            Bands = [.. model.Bands.Select(band => ReadBand(model, band, schedule))],
            LogFeatures = model.LogFeatures,
            Classes = readouts[..^1],
            ScoreReach = Q16.Value(model.Reach) / ReachFactor,
            Task = readouts[^1].Spread == 0 ? null : readouts[^1],
            Control = model.Commands.Budgets.Length == 0 ? null : ReadControl(model.Commands, model.Certainty),
            WarmUpHops = model.WarmUpHops,
        };
    }

    public static CommandConstants ToConstants(ControlDesign control) => new()
    {
        RefractoryHops = control.RefractoryHops,
        DwellHops = control.DwellHops,
        LeadLimit = Math.Max(1, Q16.Of(control.Lead.Limit)),
        LeadWeight = Q16.Of(control.Lead.Weight),
        TaskLimit = Math.Max(1, Q16.Of(control.Task.Limit)),
        TaskWeight = Q16.Of(control.Task.Weight),
        Budget = Q16.Of(control.FalsePerMinute),
        Budgets = [.. control.Thresholds.Select(row => Q16.Of(row.FalsePerMinute))],
        Thresholds = [.. control.Thresholds.Select(row => Math.Max(1, Q16.Of(row.Threshold)))],
    };

    // A design may have any whitener. The image has the reference covariance, and the filters in the runtime's whitened space.
    private static (CorrelationRoot, Matrix<double>) InWhitenedSpace(BandDesign band)
    {
        Matrix<double> mixing = band.Mixing;
        Quantiser.CheckLevels(band, mixing.RowNorms(2).Max());
        var root = new CorrelationRoot(mixing.TransposeAndMultiply(mixing));
        return (root, band.Filters * band.Whitener * root.Mixing);
    }

    private static void WriteSignal(BinaryWriter writer, ModelDesign design)
    {
        Format2Model front = Format2Signal.FrontEnd(design.Schedule, design.Channels.Count);
        writer.Write(front.RateMilliHz);
        writer.Write([(byte)front.Halvings, (byte)front.Hop, design.LogFeatures ? (byte)1 : (byte)0, (byte)design.WarmUpHops]);
        writer.Write((byte)front.ChannelCount);
        TrainingNotes.WriteTexts(writer, design.Channels);
        writer.Write((ushort)front.MainsTaps.Length);
        Write(writer, front.MainsTaps);
        writer.Write((byte)front.Predictor.Length);
        Write(writer, front.Predictor);
    }

    private static void WriteReadouts(BinaryWriter writer, ModelDesign design, LinearReadout[] readouts)
    {
        writer.Write([(byte)design.ClassNames.Count, (byte)(RestClass.Of(design.ClassNames) + 1 ?? 0)]);
        TrainingNotes.WriteTexts(writer, design.ClassNames);
        Write(writer, readouts.SelectMany(readout => (double[])[readout.Bias, readout.Mean, readout.Spread]).Select(Q16.Of));
        writer.Write(Q16.Of(ReachFactor * design.ScoreReach));

        // A larger covariance needs more samples to say anything, so the calibration is trusted for longer.
        writer.Write((ushort)(PriorHops * Math.Max(16, design.Channels.Count) / 16));
        writer.Write((ushort)MemoryHops);
    }

    private static void WriteBand(
        BinaryWriter writer, BandDesign band, Schedule schedule, CorrelationRoot root, Matrix<double> filters)
    {
        Write(writer, Round(band.LowHz * 1000), Round(band.HighHz * 1000));
        Write(writer, Format2Signal.Sections(PassBand.Of(band), band.First, band.Second, schedule.Rate));
        Write(writer, root.Levels.Select(level => Round(level * LevelsPerMicrovolt)));
        Write(writer, root.Levels.SelectMany((_, i) =>
            Enumerable.Range(0, i).Select(j => Round(root.Correlation[i, j] * Correlations.One))));
        writer.Write((byte)filters.RowCount);
        foreach (double value in filters.ToRowMajorArray())
        {
            writer.Write((short)Math.Round(value * FilterOne));
        }
    }

    private static BandDesign ReadBand(Format2Model model, BandConstants band, Schedule schedule)
    {
        int channels = model.ChannelCount;
        var edges = new PassBand(band.LowMilliHz / 1000.0, band.HighMilliHz / 1000.0);
        (BandPassSection first, BandPassSection second) = Format2Signal.ToSections(edges, band.Sections, schedule.Rate);
        var root = new CorrelationRoot(Matrix<double>.Build.Dense(channels, channels, (i, j) =>
            band.Levels[i] / LevelsPerMicrovolt * band.Levels[j] / LevelsPerMicrovolt
            * band.Correlation[(i * model.Width) + j] / Correlations.One));
        Matrix<double> filters = Matrix<double>.Build.Dense(
            band.FilterCount, channels, (f, c) => band.Basis[(c * band.Outputs) + model.Width + f] / FilterOne);
        var design = new BandDesign(edges.LowHz, edges.HighHz, first, second, root.ExactWhitener, filters);
        return design with { Filters = filters * root.Whitener * design.Mixing };
    }

    private static void WriteCommands(BinaryWriter writer, CommandConstants commands)
    {
        writer.Write([(byte)commands.RefractoryHops, (byte)commands.DwellHops]);
        Write(writer, commands.LeadLimit, commands.TaskLimit, commands.LeadWeight, commands.TaskWeight, commands.Budget);
        writer.Write((byte)commands.Budgets.Length);
        Write(writer, commands.Budgets.SelectMany((budget, i) => (int[])[budget, commands.Thresholds[i]]));
    }

    private static ControlDesign ReadControl(CommandConstants commands, ConfidenceConstants certainty) => new()
    {
        RefractoryHops = commands.RefractoryHops,
        DwellHops = commands.DwellHops,
        Lead = (Q16.Value(commands.LeadLimit), Q16.Value(commands.LeadWeight)),
        Task = (Q16.Value(commands.TaskLimit), Q16.Value(commands.TaskWeight)),
        FalsePerMinute = Q16.Value(commands.Budget),
        Thresholds = [.. commands.Budgets.Zip(commands.Thresholds, (budget, level) => (Q16.Value(budget), Q16.Value(level)))],
        AskGain = Q16.Value(certainty.AskGain),
        AskWindows = certainty.AskWindows,
        ProbabilityGain = Q16.Value(certainty.ProbabilityGain),
        Confidence = Q16.Value(certainty.Usual),
    };

    private static int Round(double value) => (int)Math.Round(value);

    private static void Write(BinaryWriter writer, params IEnumerable<int> values)
    {
        foreach (int value in values)
        {
            writer.Write(value);
        }
    }
}
