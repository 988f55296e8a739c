using EdgeBci.Electrodes;
using EdgeBci.Models.Design;
using EdgeBci.Reports.Analysis;
using EdgeBci.Reports.Pages;
using EdgeBci.Reports.Plots;
using EdgeBci.Training.Rhythms;
using MathNet.Numerics.Statistics;
using static EdgeBci.Reports.Pages.Blocks;

namespace EdgeBci.Reports.Figures;

/// <summary>How the classes differ at the electrodes, before any model.</summary>
internal sealed class RhythmFigures(TrialSpectra spectra, ModelDesign design)
{
    private const string Introduction = "Imagining a movement weakens the mu and beta rhythms over its part of the cortex: "
        + "event-related desynchronisation, or ERD. For each class, this is the electrode at which it is weakest.";

    private const int MostRows = 22;

    // [class][channel][frequency]: each class against the others.
    private readonly double[][][] _rSquared = [.. design.ClassNames.Select((_, label) => spectra.SignedRSquaredMap(label))];

    public string? ArtefactWarning => ArtefactSigns.InSpectra(spectra, [.. _rSquared.SelectMany(map => map)]);

    private int[] Cued => [.. spectra.Trials.Select(trial => trial.Label).Distinct().Order()];

    /// <summary>Of two classes, the first's contrast is only the negative of the second's.</summary>
    private int[] Contrasted => Cued is [_, int second] ? [second] : Cued;

    public Html All()
    {
        int[] channels = Telling();
        return Cued.Length < 2
            ? Html.Empty
            : Html.Join(
            [
                Paragraph(
                    Introduction + (spectra.IsLaplacian ? " Each is taken against the mean of its nearest neighbours." : "")),
                .. channels.Select(channel => Grid(Spectrum(channel), Course(channel), Contrast(channel))),
                Grid(Contrasted.Select(Map)),
            ]);
    }

    /// <summary>The channel at which each class is weakest against the others: for two hands, one over each hemisphere.</summary>
    private int[] Telling()
    {
        (int low, int high) = spectra.Band;
        int Weakest(int label) => Enumerable.Range(0, spectra.Channels.Count).MinBy(channel =>
            spectra.Frequencies.Zip(_rSquared[label][channel])
                .Where(cell => cell.First >= low && cell.First <= high).Sum(cell => cell.Second));
        return [.. Cued.Select(Weakest).Distinct().OrderBy(channel => Montage.Find(spectra.Channels[channel])?.X)];
    }

    private string Others(int label) => Cued is [int first, _] ? design.ClassNames[first] : $"all but {design.ClassNames[label]}";

    private Html Spectrum(int channel)
    {
        var chart =
            new Chart(new PlotAxis("Hz", 0, spectra.Frequencies.Max()), new PlotAxis("Power, dB re 1 µV²/Hz")) { Height = 200 };
        foreach ((int label, string name) in design.ClassNames.Index())
        {
            double Level(int hertz) => spectra.Mean(label, trial => trial.Spectrum[channel][hertz]);
            chart.Line(name, spectra.Frequencies.Select(hertz => ((double)hertz, Level(hertz))), Ink.Nth(label));
        }

        return chart.Shade("model's band", spectra.Band.Low, spectra.Band.High).Figure($"Spectra at {spectra.Channels[channel]}");
    }

    private Html Course(int channel)
    {
        double baseline = spectra.Trials
            .SelectMany(trial => trial.Course[channel]
                .Where((power, step) => spectra.Times[step] <= -0.5 && double.IsFinite(power)))
            .Mean();
        var chart = new Chart(TimeAxis(), new PlotAxis("Band power, % change")) { Height = 200 };
        foreach ((int label, string name) in design.ClassNames.Index())
        {
            double Change(int step) =>
                100 * (Math.Pow(10, (spectra.Mean(label, trial => trial.Course[channel][step]) - baseline) / 10) - 1);
            chart.Line(name, spectra.Times.Select((time, step) => (time, Change(step))), Ink.Nth(label));
        }

        return chart.Shade("scored interval", design.Interval.Start, design.Interval.End)
            .Level("", 0).Figure($"ERD at {spectra.Channels[channel]}");
    }

    private Html Contrast(int channel)
    {
        var chart = new Chart(TimeAxis(), new PlotAxis("Signed r²")) { Height = 200 };
        foreach (int label in Contrasted)
        {
            double At(int step) => spectra.SignedRSquared(label, trial => trial.Course[channel][step]);
            (string name, Ink ink) = Cued.Length == 2 ? ("band power", Ink.Plain) : (design.ClassNames[label], Ink.Nth(label));
            chart.Line(name, spectra.Times.Select((time, step) => (time, At(step))), ink);
        }

        return chart.Shade("scored interval", design.Interval.Start, design.Interval.End)
            .Level("", 0).Figure($"Contrast at {spectra.Channels[channel]}");
    }

    private PlotAxis TimeAxis() => new("Seconds after the cue", spectra.Times[0], spectra.Times[^1]);

    private Html Map(int label)
    {
        double[][] rSquared = _rSquared[label];
        int[] rows = [.. Enumerable.Range(0, spectra.Channels.Count)
            .OrderByDescending(channel => rSquared[channel].Sum(value => value * value)).Take(MostRows)
            .OrderBy(channel => Montage.Find(spectra.Channels[channel])?.X ?? 2).ThenBy(channel => channel)];
        (int row, int hertz, double peak) = rows
            .SelectMany(channel => spectra.Frequencies.Zip(rSquared[channel], (frequency, value) => (channel, frequency, value)))
            .MaxBy(cell => Math.Abs(cell.value));
        double limit = Math.Max(0.2, Math.Ceiling(10 * Math.Abs(peak)) / 10);
        double[][] cells = [.. rows.Select(channel => rSquared[channel].Select(value => value / limit).ToArray())];
        IEnumerable<(double, double)> Strong(int sign) => cells.SelectMany((values, y) =>
            spectra.Frequencies.Where((_, i) => sign * values[i] > 0.4).Select(frequency => ((double)frequency, (double)y)));

        var across = new PlotAxis("Hz", TrialSpectra.LowestHertz - 0.5, spectra.Frequencies.Max() + 0.5) { Step = 5 };
        string shown = rows.Length < spectra.Channels.Count ? $"The {rows.Length} channels that differ most" : "Channels";
        return new Chart(across, PlotAxis.Of([.. rows.Select(channel => spectra.Channels[channel])]))
        {
            Wide = true,
            Height = 50 + (17 * rows.Length),
        }
            .Cells(cells, TrialSpectra.LowestHertz, 1, Number(-limit), Number(limit))
            .Points($"more power in {Others(label)}", Strong(-1), Ink.Plain with { Hollow = true }, 2.5)
            .Points(
                $"more power in {design.ClassNames[label]}", Strong(1), Ink.Plain with { Marker = OxyPlot.MarkerType.Plus }, 3)
            .Figure(
                "Signed r² by channel and frequency"
                    + (Cued.Length == 2 ? "" : $": {design.ClassNames[label]} against the others"),
                $"{shown}, from the left of the head to the right. "
                    + $"The largest is {Number(peak, 2)}, at {spectra.Channels[row]} and {hertz} Hz.");
    }
}
