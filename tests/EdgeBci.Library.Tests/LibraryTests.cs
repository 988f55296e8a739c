using System.Globalization;
using System.Text.Json.Nodes;
using EdgeBci.Recordings;

namespace EdgeBci.Library.Tests;

public class LibraryTests(ToolFiles files) : IClassFixture<ToolFiles>
{
    private Recording Day1 => Recording.Open(files["day1.bdf"]);

    private Recording Day2 => Recording.Open(files["day2.bdf"]);

    [Fact]
    public void It_trains_the_command_lines_model_in_any_locale()
    {
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo("tr-TR");
        TrainingResult trained = Trainer.Train([Day1]);
        trained.Model.Save(files["again.ebm"]);

        Assert.Equal(File.ReadAllBytes(files["model.ebm"]), File.ReadAllBytes(files["again.ebm"]));
        Assert.Equal(File.ReadAllBytes(files["model.ebm.cal"]), File.ReadAllBytes(files["again.ebm.cal"]));
        Assert.Equal((double)files.Training["accuracy"], trained.Accuracy);
        Assert.Equal((string)files.Training["verdict"], trained.Verdict.ToString().ToLowerInvariant());
    }

    [Fact]
    public void Filters_come_in_and_exports_and_features_go_out_as_on_the_command_line()
    {
        File.WriteAllText(files["own.csv"], "C3,Cz,C4\n1,-0.5,0\n0,-0.5,1\n");
        ToolFiles.Edgebci("train", files["day1.bdf"], "--filters", files["own.csv"], "-o", files["own.ebm"]);
        ToolFiles.Edgebci("export", files["own.ebm"], "-o", files["tool.json"]);
        ToolFiles.Edgebci("evaluate", files["own.ebm"], files["day2.bdf"], "--features", files["tool.csv"]);

        Model model = Trainer.Train([Day1], new() { FiltersFile = files["own.csv"] }).Model;
        model.Export(files["library.json"]);
        model.Evaluate([Day2], new() { FeaturesFile = files["library.csv"] });

        Assert.Equal(File.ReadAllText(files["tool.json"]), File.ReadAllText(files["library.json"]));
        Assert.Equal(File.ReadAllText(files["tool.csv"]), File.ReadAllText(files["library.csv"]));
        Assert.Contains("TrainingOptions.FiltersFile", Assert.Throws<InputException>(() =>
            Trainer.Train([Day1], new() { FiltersFile = files["own.csv"], Method = "csp" })).Message);
    }

    [Fact]
    public void Saving_replaces_a_model_and_never_a_recording()
    {
        var model = Model.FromBytes(File.ReadAllBytes(files["model.ebm"]));
        File.Copy(files["day2.bdf"], files["precious.ebm"]);
        model.Save(files["twice.ebm"]);
        model.Save(files["twice.ebm"]);

        Assert.Contains("not a model", Assert.Throws<InputException>(() => model.Save(files["precious.ebm"])).Message);
        Assert.Equal(File.ReadAllBytes(files["day2.bdf"]), File.ReadAllBytes(files["precious.ebm"]));
    }

    [Theory]
    [InlineData(Adaptation.On)]
    [InlineData(Adaptation.Off)]
    [InlineData(Adaptation.Bias)]
    [InlineData(Adaptation.Covariance)]
    public void It_decides_and_scores_as_the_command_line_does(Adaptation adaptation)
    {
        JsonNode tool = ToolFiles.Edgebci(
            "evaluate", files["model.ebm"], files["day2.bdf"], "--adapt", $"{adaptation}", "--decisions", files["rows.csv"]);
        Evaluation evaluation = files.Model.Evaluate([Day2], new() { Adaptation = adaptation });
        IEnumerable<string> rows = Run(new ModelRunner(files.Model, adaptation), Day2).Select(row => FormattableString.Invariant(
            $"{row.Time:0.0#####},{row.Score:0.0#####},{row.State.ToString().ToLowerInvariant()},{row.Command}"));

        Assert.Equal(
            ((double)tool["accuracy"], (int)tool["commands"], (double)tool["falseCommandsPerMinute"]),
            (evaluation.Accuracy.Value, evaluation.Commands, evaluation.FalseCommandsPerMinute));
        Assert.Equal(
            File.ReadLines(files["rows.csv"]).Skip(1).Select(line => line.Split(','))
                .Select(cells => $"{cells[0]},{cells[1]},{cells[2].Replace("-", "")},{cells[3]}"),
            rows);
    }

    [Fact]
    public void Samples_in_memory_give_what_their_file_gives()
    {
        (Model model, Recording day) = (files.Model, Day1);
        double[][] samples = [.. day.FramesFor(model).Select(read => model.Channels.Select((_, c) => read[c]).ToArray())];
        double[][] channels = [.. model.Channels.Select((_, c) => samples.Select(sample => sample[c]).ToArray())];
        var copy = Recording.FromSamples("copy", day.Rate, model.Channels, channels, day.Markers);
        (var runner, var frame) = (new ModelRunner(model), new Frame(model.Channels.Count));

        Assert.Equal(model.ToBytes(), Trainer.Train([copy]).Model.ToBytes());
        Assert.Equal(Run(new ModelRunner(model), day), samples.Select(sample =>
        {
            frame.Fill(sample);
            return runner.Push(frame);
        }).OfType<Decision>());
    }

    [Fact]
    public void A_frame_takes_a_value_that_is_no_number_as_lost_until_it_is_refilled()
    {
        var frame = new Frame(2);
        frame.Fill([10, double.NaN]);
        frame.Railed = ulong.MaxValue;
        Assert.Equal((true, 3UL), (frame.Lost, frame.Railed));

        frame.Fill([10, -20]);
        Assert.Equal((false, 0UL), (frame.Lost, frame.Railed));
        Assert.Equal(-20, frame[1], 0.012);
    }

    [Fact]
    public void A_runner_names_a_bad_channel_and_allocates_nothing()
    {
        (Model model, long allocated) = (files.Model, 0);
        var runner = new ModelRunner(model);
        foreach ((int index, Frame frame) in Day2.FramesFor(model).Take(40 * 250).Index())
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            runner.Push(frame);
            allocated += index < 35 * 250 ? 0 : GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(["C3"], model.Channels.Where((_, channel) => runner.StateOf(channel) == SignalState.Railed));
        Assert.Equal(0, allocated);
    }

    [Fact]
    public void The_last_of_many_controls_holds()
    {
        // Format 1's drift is what it has learned, so it shows that learning stops and is forgotten.
        var runner = new ModelRunner(Trainer.Train([Day1], new() { FormatVersion = 1 }).Model);
        double learned = Run(runner, Day2)[^1].Drift;
        for (int i = 1; i <= 100; i++)
        {
            runner.Frozen = i % 2 == 0;
        }

        Assert.Single(Run(runner, Day1).Skip(20).Select(decision => decision.Drift).Distinct());
        runner.Reset();
        Assert.True(learned > 0);
        Assert.Equal(0, Run(runner, Day1)[^1].Drift);
    }

    [Fact]
    public void Its_states_are_the_runtimes()
    {
        Type runtimes = Type.GetType("EdgeBci.Core.SignalState, EdgeBci.Core", throwOnError: true);

        Assert.Equal(Enum.GetNames(runtimes), Enum.GetNames<SignalState>());
        Assert.Equal(Enum.GetValuesAsUnderlyingType(runtimes), Enum.GetValuesAsUnderlyingType<SignalState>());
    }

    [Fact]
    public void Errors_and_warnings_name_properties_and_leave_the_users_text_alone()
    {
        static string Refusal(Func<object> call) => Assert.Throws<InputException>(call).Message;
        (string, string)[] slip = [("left", "--classes"), ("right", "b")];
        string training = Refusal(() => Trainer.Train([Day1], new() { Classes = slip }));
        File.WriteAllLines(files["bare.csv"], ["C3,C4", .. Enumerable.Range(0, 500).Select(i => $"{i % 31},{i % 17}")]);

        Assert.Contains("no event --classes (left)", training);
        Assert.EndsWith("""with TrainingOptions.Classes = [("left", "CODE"), ("right", "CODE")].""", training);
        Assert.Contains("with EvaluationOptions.Classes", Refusal(() => files.Model.Evaluate([Day1], new() { Classes = slip })));
        Assert.EndsWith("as in RecordingOptions.Rate = 250.", Refusal(() => Recording.Open(files["bare.csv"])));
        Assert.EndsWith("make the model with Trainer.Train.", Refusal(() => Model.Load(files["absent.ebm"])));
        Assert.Contains(
            Recording.Open(files["bare.csv"], new() { Rate = 250 }).Warnings,
            warning => warning.EndsWith("use RecordingOptions.Unit.", StringComparison.Ordinal));
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        static void Refused(string cause, Func<object> call) =>
            Assert.Contains(cause, Assert.Throws<InputException>(call).Message);
        byte[] damaged = files.Model.ToBytes();
        damaged[100] ^= 1;

        Refused("absent.edf", () => Recording.Open(files["absent.edf"]));
        Refused("uV, mV or V", () => Recording.Open(files["day1.bdf"], new() { Unit = "furlongs" }));
        Refused("one length", () => Recording.FromSamples("ragged", 250, ["C3", "C4"], [[1, 2], [1]]));
        Refused("damaged", () => Model.FromBytes(damaged));
        Refused("no recording", () => Trainer.Train([]));
        Refused("no channel Oz", () => Trainer.Train([Day1], new() { Channels = ["C3", "Oz"] }));
        Refused("Band", () => Trainer.Train([Day1], new() { Band = (30, 8) }));
        Refused("Rate", () => Trainer.Train([Day1], new() { Rate = double.NaN }));
        Refused("csp", () => Trainer.Train([Day1], new() { Method = "magic" }));
        Refused("no channel", () => Recording.FromSamples("short", 250, ["C3"], [[1, 20]]).FramesFor(files.Model));
    }

    [Fact]
    public void The_manual_shows_the_sample_as_it_is() => Assert.Contains(
        File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "samples", "EdgeBci.Sample", "Program.cs")),
        File.ReadAllText(Path.Combine(Needs.RepositoryRoot, "docs", "guides", "library.md")));

    private Decision[] Run(ModelRunner runner, Recording recording) =>
        [.. recording.FramesFor(files.Model).Select(runner.Push).OfType<Decision>()];
}
