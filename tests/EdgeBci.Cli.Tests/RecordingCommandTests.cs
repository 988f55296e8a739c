using System.Text.Json.Nodes;
using EdgeBci.Core;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using static System.FormattableString;

namespace EdgeBci.Cli.Tests;

public sealed class RecordingCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Inspect_judges_channels_and_leaves_blanks_for_numeric_codes()
    {
        var random = new Random(1);
        File.WriteAllLines(_folder["my run.csv"], ["C3,Cz,C4,Pz,P3,P4,marker", .. Enumerable.Range(0, 1000).Select(n =>
            $"{random.Next(20)},{random.Next(20)},{random.Next(20)},187500,7,{random.Next(2000)},"
            + $"{(n % 400 == 9 ? 1 + (n / 400 % 2) : 0)}")]);
        JsonNode result = Edgebci.Json("inspect", _folder["my run.csv"], "--input-rate", "250");

        Assert.Equal(["ok", "ok", "ok", "railed 100%", "flat", "noisy"],
            result["channels"].AsArray().Select(channel => (string)channel["health"]));
        Assert.Equal("""{"1":2,"2":1}""", result["events"].ToJsonString());
        Assert.EndsWith("my run.csv' --input-rate 250 --classes left=___,right=___ --channels C3,Cz,C4 -o model.ebm",
            (string)result["train"]);
    }

    [Fact]
    public void Text_from_a_file_cannot_steer_the_terminal()
    {
        File.WriteAllLines(_folder["a.csv"], ["time,C3\u001b[2J,marker", .. Enumerable.Range(0, 200).Select(n =>
            Invariant($"{n / 100.0},{n % 7},{(n == 5 ? "\u001b]0;x\a" : "")}"))]);
        Edgebci run = Edgebci.Run("inspect", _folder["a.csv"]);

        Assert.Contains(@"C3\u001B[2J", run.Output);
        Assert.DoesNotContain('\u001b', run.Output + run.Error);
    }

    [Fact]
    public void The_same_recording_in_each_text_form_and_converted_back_gives_the_same_model()
    {
        Edgebci.Json("simulate", "-o", _folder["a.bdf"], "--minutes", "3");
        var recording = Recording.Open(_folder["a.bdf"]);
        string[] names = recording.Names(recording.Select());
        int[][] counts = recording.ReadAll(recording.Select());
        Dictionary<long, int> cues = recording.Cues(ClassMap.Parse("left,right"))
            .ToDictionary(cue => (long)Math.Round(cue.Onset * 250), cue => cue.Label + 1);
        IEnumerable<string> Rows(Func<int, string> before, Func<int, string> after) =>
            Enumerable.Range(0, counts[0].Length).Select(n =>
            $"{before(n)},{string.Join(',', counts.Select(c => Invariant($"{c[n] * Frame.MicrovoltsPerCount:F3}")))},"
            + $"{after(n)}{cues.GetValueOrDefault(n)}");

        string[] csv = [$"time,{string.Join(',', names)},marker", .. Rows(n => Invariant($"{n / 250.0}"), _ => "")];
        string[] board = [.. Rows(n => $"{n % 256}", n => Invariant($"0,0,0,0,0,0,0,0,0,0,0,0,0,{1.6e9 + (n / 250.0):F3},"))];
        File.WriteAllLines(_folder["plain"], csv);
        File.WriteAllLines(
            _folder["excel"], csv.Select(line => line.Replace(',', ';').Replace('.', ',')), System.Text.Encoding.Unicode);
        File.WriteAllLines(_folder["brainflow"], board.Select(line => line.Replace(',', '\t')));
        File.WriteAllLines(
            _folder["openbci"], ["%OpenBCI Raw EEG Data", "%Number of channels = 8", "%Sample Rate = 250 Hz", .. board]);
        Edgebci.Json("convert", _folder["excel"], _folder["back.bdf"]);

        string[] models = [.. ((string[])["plain", "excel", "brainflow", "openbci", "back.bdf"]).Select(file =>
        {
            Edgebci.Json("train", _folder[file], "--names", string.Join(',', names), "--classes", "left=1,right=2", "--method",
                "csp", "-o", _folder["m.ebm"]);
            return Convert.ToHexString(File.ReadAllBytes(_folder["m.ebm"]));
        })];
        Assert.Single(models.Distinct());
    }

    [Fact]
    public void A_Graz_file_trains_with_no_flags_and_an_XDF_as_well_as_its_BDF_copy()
    {
        JsonNode Train(string file, params string[] flags) =>
            Edgebci.Json(["train", Needs.Data(file), "-o", _folder["m.ebm"], .. flags]);

        // On twenty trials, moving the interval by 0.1 s moves one file's accuracy by up to 15 points, so this is a mean.
        double Accuracy(string file, params string[] flags) => Enumerable.Range(1, 9).Average(tenths =>
            (double)Train(file, ["--method", "csp", "--interval", $"0.{tenths}:3.{tenths}", .. flags])["accuracy"]);
        string[] flags = ["--classes", "left=2,right=3", "--channels", "1,2,3,4,5,6,7,8,9,10,11"];

        Assert.Equal(Accuracy("cyton-days/day2-run1.bdf"), Accuracy("formats/xdf/cyton-day2-run1.xdf", flags), 0.05);
        Assert.Equal("good", (string)Train("formats/gdf/sample.gdf")["verdict"]);
    }

    [Fact]
    public void A_few_volts_convert_with_a_warning_but_what_would_round_to_nothing_does_not()
    {
        File.WriteAllLines(_folder["in.csv"], ["C3", .. Enumerable.Range(0, 500).Select(n => $"{(n % 2 * 10) - 5}")]);
        File.WriteAllLines(_folder["tiny.csv"], ["C3", .. Enumerable.Range(0, 500).Select(n => $"{n % 9}e-6")]);

        JsonNode result = Edgebci.Json("convert", _folder["in.csv"], _folder["out.bdf"], "--input-rate", "250", "--unit", "V");

        Assert.Contains("--unit uV", (string)result["warnings"][0]);
        Assert.Equal(5e6, (double)Edgebci.Json("inspect", _folder["out.bdf"])["channels"][0]["std"], 1e4);
        Assert.Contains("--unit V", Edgebci.Refused("convert", _folder["tiny.csv"], _folder["out.bdf"], "--input-rate", "250"));
    }

    [Fact]
    public void A_conversion_that_fails_replaces_nothing()
    {
        File.WriteAllText(_folder["in.csv"], "C3,C4\n1,2\n3,5\n");
        byte[] old = File.ReadAllBytes(new CuedSignal(trials: 1, rate: 125).Save(_folder["old.bdf"]));

        Assert.Contains("--input-rate", Edgebci.Refused("convert", _folder["in.csv"], _folder["old.bdf"]));
        Assert.Contains("also an input", Edgebci.Refused("convert", _folder["old.bdf"], _folder["old.bdf"]));
        Assert.Contains("End it with .bdf", Edgebci.Refused("convert", _folder["in.csv"], _folder["b.edf"]));
        Assert.Equal(old, File.ReadAllBytes(_folder["old.bdf"]));
    }
}
