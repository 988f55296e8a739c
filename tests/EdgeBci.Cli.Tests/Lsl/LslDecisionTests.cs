using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using EdgeBci.Core;
using EdgeBci.Recordings;

namespace EdgeBci.Cli.Tests.Lsl;

public sealed class LslDecisionTests
{
    private const int Rate = 125, Samples = 120 * Rate;

    [Fact]
    public async Task A_real_recording_as_a_stream_gives_the_decisions_of_evaluate_and_comes_back_on_three_outlets()
    {
        using var lab = new Lab();
        string model = lab.Folder["m.ebm"], day2 = Needs.Data("cyton-days/day2-run1.bdf");
        Edgebci.Json(
            "train", Needs.Data("cyton-days/day1-run1.bdf"), "-o", model, "--method", "csp", "--interval", "0.5:4.5",
            "--false-per-minute", "6");
        Edgebci.Json("evaluate", model, day2, "--decisions", lab.Folder["d.csv"]);
        string[][] table = [.. File.ReadLines(lab.Folder["d.csv"]).Select(line => line.Split(','))];
        string[][] expected = [.. table.Skip(1).Where(row => Number(row[0]) <= Samples / Rate)];

        var recording = Recording.Open(day2);
        int[] channels = recording.Select();
        string[] names = [.. recording.Names(channels)];
        int[][] counts = recording.ReadAll(channels);
        double[] millivolts = [.. Enumerable.Range(0, Samples)
            .SelectMany(n => counts.Select(channel => channel[n] * Frame.MicrovoltsPerCount / 1000))];
        Process player = lab.Offer("Ann's amp", names, millivolts, "millivolts", Rate, speed: 80);

        Edgebci push = lab.Run("push", model, "--device", "lsl:Ann's amp", "--timeout", "60");
        Assert.True(push.ExitCode == 0, push.Error);
        Process monitor = lab.Start("monitor", "--device", "lsl:Ann's amp", "--jsonl", "--lsl", "--timeout", "60");
        Process reader = lab.Peer("read", "EdgeBci-EEG", "EdgeBci-Probabilities", "EdgeBci-Markers");
        XElement[] infos = [.. Enumerable.Range(0, 3).Select(_ => XElement.Parse(Lab.NextLine(reader.StandardOutput)))];
        Task<Edgebci> reading = Task.Run(() => Lab.Finish(reader));
        player.StandardInput.WriteLine();

        List<JsonNode> decisions = [];
        while (decisions.Count < expected.Length + 2)
        {
            JsonNode line = JsonNode.Parse(Lab.NextLine(monitor.StandardOutput));
            decisions.AddRange(line["probabilities"] != null && (double)line["time"] > 0 ? [line] : []);
        }

        lab.Interrupt(monitor);
        Assert.Equal(0, Lab.Finish(monitor).ExitCode);
        Assert.All(expected.Zip(decisions), pair =>
        {
            (string[] row, JsonNode live) = pair;
            Assert.Equal(
                (Number(row[0]), Q16(Number(row[1])), row[2], row[3]),
                ((double)live["time"], Q16((double)live["score"]), (string)live["state"], (string)live["command"] ?? ""));
        });
        Assert.InRange(expected.Count(row => row[2] == "ok"), expected.Length / 2, expected.Length);

        ILookup<string, string[]> heard =
            (await reading).Output.Split('\n').Select(line => line.Split('\t')).ToLookup(row => row[0]);
        string[][] eeg = [.. heard["EdgeBci-EEG"]];
        Assert.Equal(["EEG", "Probabilities", "Markers"], infos.Select(info => (string)info.Element("type")));
        Assert.Equal(Rate, (double)infos[0].Element("nominal_srate"));
        Assert.Equal(names, infos[0].Descendants("label").Select(label => label.Value));
        Assert.Equal(names.Select(_ => "microvolts"), infos[0].Descendants("unit").Select(unit => unit.Value));
        Assert.All(counts.Index(), channel => Assert.Equal(
            channel.Item[..Samples], eeg[..Samples].Select(row => Recording.ToCount(Number(row[2 + channel.Index])))));

        // Each decision is stamped as the last sample of its window is.
        double StampOf(string[] row) => Number(eeg[(int)Math.Round(Number(row[0]) * Rate) - 1][1]);
        int[] columns = [.. infos[1].Descendants("label").Select(label => Array.IndexOf(table[0], $"p_{label.Value}"))];
        Assert.Equal(2, columns.Length);
        Assert.All(expected.Zip(heard["EdgeBci-Probabilities"].ToArray()[..expected.Length]), pair =>
        {
            Assert.Equal(columns.Select(column => Q16(Number(pair.First[column]))), pair.Second[2..].Select(Number).Select(Q16));
            Assert.Equal(StampOf(pair.First), Number(pair.Second[1]), 0.001);
        });

        string[][] commands = [.. expected.Where(row => row[3] != "")];
        string[][] marked = [.. heard["EdgeBci-Markers"].Where(row => row[2].StartsWith("command/", StringComparison.Ordinal))];
        Assert.NotEmpty(commands);
        Assert.All(commands.Zip(marked[..commands.Length]), pair =>
        {
            Assert.Equal($"command/{pair.First[3]}", pair.Second[2]);
            Assert.Equal(StampOf(pair.First), Number(pair.Second[1]), 0.001);
        });
        TestContext.Current.TestOutputHelper.WriteLine($"{expected.Length} decisions, {commands.Length} commands");
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static long Q16(double value) => (long)Math.Round(value * Decision.One);
}
