using System.Globalization;
using System.Text.Json.Nodes;

namespace EdgeBci.Cli.Tests;

public sealed class EvaluateTests : IDisposable
{
    private const int Trials = 20;

    private static readonly byte[] Image = Train();

    private readonly TempFolder _folder = new();

    public EvaluateTests() => File.WriteAllBytes(Model, Image);

    private string Model => _folder["me.ebm"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_figures_follow_from_the_decisions_by_the_rules_for_trials_and_commands()
    {
        CuedSignal day = Tomorrow(during: 0.75);
        (JsonNode result, Row[] rows) = Evaluate(Save(day));

        // A window is two hops long, and ends at its row's time.
        double window = 2 * rows[0].Time;
        bool Inside(Row row, int trial) =>
            row.Time - window >= CuedSignal.Onset(trial) + 0.5 && row.Time <= CuedSignal.Onset(trial) + 3.5;
        double Right(int trial) => rows.Where(row => row.State == "ok" && Inside(row, trial)).ToArray() is [_, ..] valid
            ? (valid.Sum(row => row.Score) > 0 == (day.Labels[trial] == 1) ? 1 : 0)
            : 0.5;
        bool InTask(Row row, int trial) => row.Time - CuedSignal.Onset(trial) is >= 0.5 and <= 5;
        bool IsRight(Row row, int trial) => InTask(row, trial) && row.Command == day.Codes[day.Labels[trial]];
        int[] trials = [.. Enumerable.Range(0, Trials)];
        Row[] commands = [.. rows.Where(row => row.Command != "")];
        int hits = trials.Count(trial => commands.FirstOrDefault(row => InTask(row, trial)) is { } row && IsRight(row, trial));
        int wrong = commands.Count(row => !trials.Any(trial => IsRight(row, trial)));

        Assert.NotEqual(0, hits);
        Assert.Equal((Trials, commands.Length), ((int)result["trials"], (int)result["commands"]));
        Assert.Equal(trials.Average(Right), (double)result["accuracy"], 3);
        Assert.Equal((double)hits / Trials, (double)result["hitRate"], 3);
        Assert.Equal(wrong * 60 / CuedSignal.Onset(Trials), (double)result["falseCommandsPerMinute"], 2);
        Assert.Equal(
            commands.Count(row => !trials.Any(trial => InTask(row, trial))) * 60 / (CuedSignal.Onset(Trials) - (4.5 * Trials)),
            (double)result["falseCommandsPerRestMinute"], 2);
        Assert.InRange((double)result["medianLatency"], 0.5, 5);
    }

    [Fact]
    public void Asks_add_their_figures_change_no_decision_and_know_no_label()
    {
        string day = Save(Tomorrow());
        (JsonNode plain, Row[] expected) = Evaluate(day);
        (JsonNode asked, Row[] rows) = Evaluate(day, "--ask", "4");
        JsonNode crossed = Evaluate(day, "--ask", "4", "--classes", "left=right,right=left").Result;
        JsonNode hurried = Evaluate(day, "--ask", "1", "--confidence", "0.999").Result;

        Assert.False(plain.AsObject().ContainsKey("asks"));
        Assert.Equal(expected, rows);
        Assert.Equal(Trials, (int)asked["asks"]);
        Assert.InRange((double)asked["answered"], 0.8, 1);
        Assert.InRange((double)asked["answerAccuracy"], 0.9, 1);
        Assert.InRange((double)asked["medianAnswerSeconds"], 0.75, 3);
        Assert.Equal(1 - (double)asked["answerAccuracy"], (double)crossed["answerAccuracy"], 6);
        Assert.Equal(
            (0, null, null),
            ((double)hurried["answered"], (double?)hurried["answerAccuracy"], (double?)hurried["medianAnswerSeconds"]));
    }

    [Fact]
    public void Each_class_has_a_smooth_probability_that_follows_the_task()
    {
        CuedSignal day = Tomorrow();
        Row[] rows = Evaluate(Save(day)).Rows;

        Assert.EndsWith(",p_left,p_right", File.ReadLines(_folder["decisions.csv"]).First());
        Assert.All(rows, row => Assert.Equal(1, row.Left + row.Right, 0.001));
        Assert.All(rows.Zip(rows.Skip(1)), pair => Assert.Equal(pair.First.Right, pair.Second.Right, 0.25));
        Assert.All(day.Labels.Index(), trial =>
            Assert.Equal(trial.Item, rows.First(row => row.Time > CuedSignal.Onset(trial.Index) + 3.5).Right, 0.4));
    }

    [Fact]
    public void Another_budget_needs_no_training_and_one_outside_the_model_s_range_is_said_to_be_so()
    {
        string rest = new CuedSignal(2, 60, 125, ["C3", "Cz", "C4"], during: 1).Save(_folder["rest.bdf"], cues: false);
        JsonNode At(string budget) => Evaluate(rest, "--false-per-minute", budget).Result;
        double Rate(JsonNode result) => (double)result["falseCommandsPerRestMinute"];
        bool Outside(JsonNode result) => result["warnings"].ToJsonString().Contains("outside what this model can give");
        JsonNode tiny = At("0.01"), usual = At("1"), large = At("4"), huge = At("60");

        Assert.Equal(Rate(Evaluate(rest).Result), Rate(usual));
        Assert.True(Rate(tiny) <= Rate(usual) && Rate(usual) < Rate(large) && Rate(large) < Rate(huge));
        Assert.Equal((double)large["falseCommandsPerMinute"], Rate(large), 6);
        Assert.Equal([true, false, false, true], new[] { tiny, usual, large, huge }.Select(Outside));
    }

    [Fact]
    public void Cues_change_no_decision_and_without_them_there_is_no_accuracy()
    {
        (JsonNode cued, Row[] withCues) = Evaluate(Save(Tomorrow()));
        (JsonNode free, Row[] without) = Evaluate(Tomorrow().Save(_folder["free.bdf"], cues: false));

        Assert.Equal(withCues, without);
        Assert.InRange((double)cued["accuracy"], 0.9, 1);
        Assert.Equal((0, null), ((int)free["trials"], (double?)free["accuracy"]));
    }

    [Fact]
    public void Classes_match_by_name_and_channels_in_any_order_and_spelling()
    {
        CuedSignal day = Tomorrow();
        (JsonNode plain, Row[] expected) = Evaluate(Save(day));
        string[] names = [.. day.Channels.Reverse().Select(name => $"EEG {name.ToLowerInvariant()}..")];
        var other = new CuedSignal(rate: day.Rate, channels: names, labels: day.Labels) { Codes = ["T1", "T2"] };
        day.Microvolts.Reverse().ToArray().CopyTo(other.Microvolts, 0);

        (JsonNode renamed, Row[] rows) = Evaluate(Save(other), "--classes", "right=T2,left=T1");
        (JsonNode swapped, _) = Evaluate(Save(other), "--classes", "left=T2,right=T1");

        Assert.Equal(expected, rows);
        Assert.Equal((double)plain["accuracy"], (double)renamed["accuracy"]);
        Assert.Equal(1 - (double)plain["accuracy"], (double)swapped["accuracy"], 6);
    }

    [Theory]
    [InlineData("on", false)]
    [InlineData("off", true)]
    public void Runs_share_a_clock_and_what_was_learned(string adapt, bool alike)
    {
        CuedSignal day = Tomorrow().Change((channel, value) => channel == 0 ? 1.5 * value : value);
        (JsonNode result, Row[] rows) = Evaluate(Save(day), day.Save(_folder["again.bdf"]), "--adapt", adapt);
        double length = CuedSignal.Onset(Trials);
        double Early(double start) => rows.Where(row => row.Time - start is > 5 and < 13).Average(row => row.Score);

        Assert.Equal(2 * Trials, (int)result["trials"]);
        Assert.InRange(rows[^1].Time, (2 * length) - 0.5, 2 * length);
        Assert.Equal("settling", rows.First(row => row.Time > length + 0.3).State);
        Assert.Equal(alike, Math.Abs(Early(0) - Early(length)) < 0.1);
    }

    [Fact]
    public void A_trial_with_every_electrode_railed_is_undecided_and_counts_as_half()
    {
        CuedSignal day = Tomorrow();
        double clean = (double)Evaluate(Save(day)).Result["accuracy"];
        Array.ForEach(day.Microvolts, signal => Array.Fill(signal, 187_500, day.At(10, 0), day.At(10, 4) - day.At(10, 0)));
        JsonNode result = Evaluate(Save(day)).Result;

        Assert.Equal((Trials, 1), ((int)result["trials"], (int)result["undecided"]));
        Assert.Equal(clean - (0.5 / Trials), (double)result["accuracy"], 6);
    }

    [Theory]
    [InlineData("", "absent.bdf", "absent.bdf", "Check its name")]
    [InlineData("no model", "", "me.ebm does not exist", "edgebci train")]
    [InlineData("flipped bit", "", "me.ebm is damaged", "again")]
    [InlineData("cut short", "", "me.ebm is", "again")]
    [InlineData("recording as model", "", "me.ebm is not", "train")]
    [InlineData("no Cz", "", "no channel Cz", "--names")]
    [InlineData("", "--classes left=T1,right=T2", "left (10), right (10)", "--classes left=CODE")]
    [InlineData("", "--classes up=left,down=right", "the model's are left and right", "--classes left=CODE")]
    [InlineData("", "--classes left=left", "1 class", "--classes left=T1,right=T2")]
    [InlineData("", "--adapt sometimes", "'sometimes'", "on, off, bias or covariance")]
    [InlineData("", "--interval 3:1", "--interval 3:1", "must end after it starts")]
    [InlineData("", "--ask 0", "--ask", "from")]
    [InlineData("", "--ask 4 --confidence 90", "--confidence", "0.999")]
    [InlineData("", "--confidence 0.9", "is for asks", "Add --ask")]
    [InlineData("format 1", "--ask 4", "cannot answer asks", "--format 2")]
    [InlineData("", "--false-per-minute 0", "--false-per-minute", "0.01")]
    [InlineData("", "--unit V", "varies by", "--unit uV")]
    public void Bad_input_gets_its_cause_and_fix_and_nothing_is_overwritten(string fault, string flags, string cause, string fix)
    {
        string recording = Save(fault == "no Cz" ? new CuedSignal(trials: 4, rate: 125, channels: ["C3", "C4"]) : Tomorrow());
        File.WriteAllBytes(Model, fault switch
        {
            "flipped bit" => [.. Image[..^9], (byte)(Image[^9] ^ 1), .. Image[^8..]],
            "cut short" => Image[..^20],
            "recording as model" => File.ReadAllBytes(recording),
            "format 1" => SampleModel.Image(["C3", "Cz", "C4"], 125),
            _ => Image,
        });
        File.Delete(fault == "no model" ? Model : _folder["none"]);
        File.WriteAllText(_folder["old.csv"], "time,score,state,command,yesterday");
        string[] more = flags.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        string message = Edgebci.Refused(["evaluate", Model, recording, .. more, "--decisions", _folder["old.csv"]]);

        Assert.Contains(cause, message);
        Assert.Contains(fix, message);
        Assert.Equal("time,score,state,command,yesterday", File.ReadAllText(_folder["old.csv"]));
    }

    [Theory]
    [InlineData("inspect MODEL")]
    [InlineData("push MODEL --device sim")]
    [InlineData("hil MODEL FILE --device sim")]
    [InlineData("adapt MODEL FILE --method normalise -o NEW")]
    public void Every_command_refuses_a_damaged_model(string command)
    {
        File.WriteAllBytes(Model, [.. Image[..^9], (byte)(Image[^9] ^ 1), .. Image[^8..]]);
        string Argument(string word) =>
            word switch { "MODEL" => Model, "FILE" => Save(Tomorrow()), "NEW" => _folder["new.ebm"], _ => word };

        Assert.Contains("me.ebm is damaged", Edgebci.Refused([.. command.Split(' ').Select(Argument)]));
        Assert.False(File.Exists(_folder["new.ebm"]));
    }

    private static CuedSignal Tomorrow(double during = 0.3) => new(2, Trials, 125, ["C3", "Cz", "C4"], during);

    private static byte[] Train()
    {
        using var folder = new TempFolder();
        string calibration = new CuedSignal(rate: 125, channels: ["C3", "Cz", "C4"]).Save(folder["day1.bdf"]);
        Edgebci.Json("train", calibration, "--method", "csp", "--interval", "0.5:3.5", "-o", folder["me.ebm"]);
        return File.ReadAllBytes(folder["me.ebm"]);
    }

    private string Save(CuedSignal signal) => signal.Save(_folder["day2.bdf"]);

    private (JsonNode Result, Row[] Rows) Evaluate(params string[] args)
    {
        JsonNode result = Edgebci.Json(["evaluate", Model, .. args, "--decisions", _folder["decisions.csv"]]);
        string[] lines = File.ReadAllLines(_folder["decisions.csv"]);
        Assert.StartsWith("time,score,state,command", lines[0]);
        static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        return (result, [.. lines.Skip(1).Select(line => line.Split(','))
            .Select(cells => new Row(
                Number(cells[0]), Number(cells[1]), cells[2], cells[3], Number(cells[^2]), Number(cells[^1])))]);
    }

    private sealed record Row(double Time, double Score, string State, string Command, double Left, double Right);
}
