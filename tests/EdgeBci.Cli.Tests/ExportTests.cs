using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeBci.Models.Design;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Cli.Tests;

/// <summary>Computes scores from nothing but the exported file, and holds them to the runtime's.</summary>
public sealed class ExportTests : IDisposable
{
    private static readonly string[] Channels = ["C3", "Cz", "C4"];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(1, 160, 0, 2, true)]
    [InlineData(1, 250, 50, 2, false)]
    [InlineData(1, 1000, 60, 2, true)]
    [InlineData(2, 160, 0, 3, true)]
    [InlineData(2, 250, 0, 2, true)]
    [InlineData(2, 500, 0, 4, false)]
    [InlineData(2, 8000, 0, 2, true)]
    public void The_file_gives_the_features_and_scores_of_the_runtime(int format, double rate, int notch, int classes, bool log)
    {
        var signal = new CuedSignal(trials: 0, rate: rate, channels: Channels);
        signal.Save(_folder["day.bdf"]);
        JsonNode file = Export(Design(format, rate, notch, classes, log));
        Edgebci.Json(
            "evaluate", _folder["m.ebm"], _folder["day.bdf"], "--adapt", "off",
            "--features", _folder["f.csv"], "--decisions", _folder["d.csv"]);
        string[][] table = Table("f.csv"), decisions = Table("d.csv");
        double[][] sources = [.. file["bands"].AsArray().SelectMany(band => Sources(band, signal.Microvolts))];

        Assert.Equal(
            ["time", "state", "score", "band0_filter0", "band0_filter1", "band0_filter2", "band1_filter0"], table[0][..7]);
        Assert.Equal(decisions.Length, table.Length);
        int[] valid = [.. Enumerable.Range(6, table.Length - 6).Where(row => table[row][1] == "ok")];
        Assert.InRange(valid.Length, 5, 20);
        foreach (int row in valid)
        {
            int end = row * (int)file["hop"];
            double[] features = [.. sources.Select(source => Feature(file, source, end))];
            double[] scores = [.. Enumerable.Range(0, classes == 2 ? 1 : classes).Select(k =>
                Score(file, features, "weights", "bias", "limit", node => classes == 2 ? node : node?[k])).OrderDescending()];

            Assert.Equal(end / rate, Number(table[row][0]), 1e-5);
            Assert.Equal(features, table[row][3..].Select(Number), (a, b) => Math.Abs(a - b) < 0.02);
            Assert.Equal(classes == 2 ? scores[0] : scores[0] - scores[1], Number(table[row][2]), 0.02);
            Assert.Equal(
                Score(file, features, "taskWeights", "taskBias", "taskLimit", node => node), Number(decisions[row][4]), 0.02);
        }
    }

    [Fact]
    public void A_pattern_is_where_the_source_lies_and_a_filter_gives_the_pattern_back_at_unit_size()
    {
        var signal = new CuedSignal(trials: 20, rate: 125, channels: Channels);
        Edgebci.Json("train", signal.Save(_folder["cal.bdf"]), "-o", _folder["m.ebm"], "--method", "csp", "--format", "1");
        Edgebci.Json("export", _folder["m.ebm"], "-o", _folder["m.json"]);
        JsonNode file = JsonNode.Parse(File.ReadAllText(_folder["m.json"])), band = file["bands"][0];
        double[][] filters = band["filters"].Deserialize<double[][]>(), patterns = band["patterns"].Deserialize<double[][]>();
        double[] weights = band["weights"].Deserialize<double[]>();

        Assert.Equal(Channels, file["channels"].Deserialize<string[]>());
        Assert.Equal(["left", "right"], file["classes"].Deserialize<string[]>());
        Assert.All(filters.Zip(patterns), pair => Assert.Equal(1, Dot(pair.First, pair.Second), 1e-6));

        // The right hand quietens C3, so power there speaks against the second class. Its size is C3's own, in microvolts.
        double[] c3 = patterns[Array.IndexOf(weights, weights.Min())];
        double level = Filtered(band, signal["C3"]).RootMeanSquare();
        Assert.InRange(Math.Abs(c3[0]) / level, 0.9, 1.1);
        Assert.InRange(Math.Abs(c3[2]) / level, 0, 0.3);
    }

    private static ModelDesign Design(int format, double rate, int notch, int classes, bool log)
    {
        ModelDesign sample = SampleModel.Design(Channels, rate, format: format);
        var whitener = Matrix<double>.Build.Dense(3, 3, (i, j) => i != j ? 0.02 : i == 1 ? 0.25 : 0.15);
        BandDesign band = sample.Bands[0] with { Whitener = whitener };
        (BandPassSection first, BandPassSection second) = Butterworth.BandPass(new(16, 30), sample.Schedule.WorkingRate);
        var random = new Random(1);
        LinearReadout Readout() => new([.. Enumerable.Range(0, 6).Select(_ => random.NextDouble() - 0.5)], 0.2, 0, 0.3);
        string[] names = ((string[])["left", "right", "feet", "tongue"])[..classes];
        return sample with
        {
            Schedule = sample.Schedule with { NotchHz = notch },
            ClassNames = names,
            ClassCodes = names,
            Bands = [band, band with { LowHz = 16, HighHz = 30, First = first, Second = second }],
            LogFeatures = log,
            Classes = classes == 2 ? Readout().AsTwoClasses() : [.. names.Select(_ => Readout())],
            Task = Readout(),
        };
    }

    private static IEnumerable<double[]> Sources(JsonNode band, double[][] microvolts)
    {
        double[][] passed = [.. microvolts.Select(channel => Filtered(band, channel))];
        return band["filters"].Deserialize<double[][]>()
            .Select(filter => passed[0].Select((_, n) => Dot(filter, passed.Select(channel => channel[n]))).ToArray());
    }

    // As scipy.signal.sosfilt does it.
    private static double[] Filtered(JsonNode band, double[] channel)
    {
        double[] x = [.. channel.Select(value => value - channel[0])];
        foreach (double[] s in band["sos"].Deserialize<double[][]>())
        {
            Assert.Equal(1, s[3]);
            double u = 0, v = 0;
            for (int n = 0; n < x.Length; n++)
            {
                double y = (s[0] * x[n]) + u;
                (u, v, x[n]) = ((s[1] * x[n]) - (s[4] * y) + v, (s[2] * x[n]) - (s[5] * y), y);
            }
        }

        return x;
    }

    private static double Feature(JsonNode file, double[] source, int end)
    {
        (int first, int step) = ((int)file["powerFirst"], (int)file["powerStep"]);
        double power = source[(end - (int)file["window"])..end].Where((_, n) => n % step == first).Average(y => y * y);
        return (bool)file["log"] ? Math.Log(power) : Math.Min(power, (double)file["varianceLimit"]);
    }

    private static double Score(
        JsonNode file, double[] features, string weights, string bias, string limit, Func<JsonNode, JsonNode> own)
    {
        double most = (double?)own(file[limit]) ?? double.MaxValue;
        double sum = Dot(features, file["bands"].AsArray().SelectMany(band => own(band[weights]).Deserialize<double[]>()));
        return Math.Clamp(sum + (double)own(file[bias]), -most, most);
    }

    private static double Dot(double[] a, IEnumerable<double> b) => a.Zip(b, (x, y) => x * y).Sum();

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private string[][] Table(string name) => [.. File.ReadLines(_folder[name]).Select(line => line.Split(','))];

    private JsonNode Export(ModelDesign design)
    {
        File.WriteAllBytes(_folder["m.ebm"], Quantiser.ToImage(design));
        Edgebci.Json("export", _folder["m.ebm"], "-o", _folder["m.json"]);
        return JsonNode.Parse(File.ReadAllText(_folder["m.json"]));
    }
}
