using EdgeBci.Electrodes;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Inspecting;
using EdgeBci.Recordings.Tests.Files;
using EdgeBci.Recordings.Wording;
using EdgeBci.Recordings.Writing;

namespace EdgeBci.Recordings.Tests;

public sealed class EventTests : RecordingFileTestBase
{
    private static readonly ClassMap Model = ClassMap.Parse("left=T1,right=T2");

    [Theory]
    [InlineData("onset\tduration\ttrial_type\tvalue\n1.5\t2\tleft\t7\n4\tn/a\tright\t8")]
    [InlineData("\uFEFFOnset;Duration;Trial_Type\r\n1,5;2;left\r\n\r\n4;;right\r\n;;")]
    [InlineData("Cues of day 3\n\nlabel,onset (ms),duration (ms)\n\"right\",4000,0\n\"left\",1500,2000")]
    [InlineData("sample,duration,code\n375,2,left\n1000,0,right")]
    [InlineData("1.5 2 left\n4 0 right")]
    [InlineData("# MNE-Annotations\n# onset, duration, description\n1.5,2.0,left\n4.0,0.0,right")]
    public void A_table_of_events_replaces_those_of_the_recording(string table) => Assert.Equal(
        [new(1.5, 2, "left"), new RecordingEvent(4, 0, "right")],
        Open(EdfFile.Of(Truth).ToBytes(), new ReadOptions { EventsFile = Save([table], "events.txt") }).Events);

    [Fact]
    public void A_BIDS_table_is_found_beside_its_recording_and_its_column_can_be_chosen()
    {
        string path = Save(EdfFile.Of(Truth).ToBytes(), "sub-01_task-mi_eeg.edf");
        Save(["onset\tduration\ttrial_type\tvalue", "1\t2\tleft_hand\t7"], "sub-01_task-mi_events.tsv");

        Assert.Equal("left_hand", Recording.Open(path).Events.Single().Code);
        Assert.Equal("7", Recording.Open(path, new ReadOptions { MarkerColumn = "value" }).Events.Single().Code);
    }

    [Theory]
    [InlineData("1557936054.502", "1557936057.502")]
    [InlineData("1557936054502", "1557936057502")]
    public void Cues_logged_on_the_clock_of_the_recording_are_placed_by_it(string first, string second)
    {
        // Stamps come when each half second ends, and a hundred packets are lost between the cues.
        Recording recording = Open(
            TextFiles.BrainFlow(Truth).Where((_, n) => n is < 510 or >= 610),
            new ReadOptions { EventsFile = Save(["timestamp,label", $"{first},left", $"{second},right"], "log.csv") });

        Assert.Equal([1.5, 4.5], recording.Events.Select(e => Math.Round(e.Onset, 2)));
        Warns(recording, "on that clock");
    }

    [Theory]
    [InlineData("onset,code\n1500,left\n4000,right", "onset (ms)")]
    [InlineData("when,what\n1,left\n2,right", "no column of onsets")]
    [InlineData("onset,code\n1,left\n2,left\nsoon,right\n3,left\n4,left", "Line 4")]
    [InlineData("onset,duration,code\nabout 1,2,left\n2,2,left\n3,2,right", "Line 2, column 1 (onset)")]
    public void A_doubtful_table_is_refused(string table, string cause) => Assert.Contains(
        cause, Refusal(() => Open(EdfFile.Of(Truth).ToBytes(), new ReadOptions { EventsFile = Save([table], "events.csv") })));

    [Fact]
    public void Labels_in_text_or_MATLAB_form_reveal_hidden_cues()
    {
        byte[] gdf = GdfFile.Of(Truth with { Events = [(100, 783), (500, 783), (900, 783)] }, old: true);

        // The vector classlabel = [2; 1; 2]: flags, dimensions, name, and values stored as bytes.
        byte[] mat = [.. System.Text.Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)), .. Convert.FromHexString(
            "0001494D0E00000040000000" + "06000000080000000600000000000000" + "05000000080000000300000001000000"
            + "010000000A000000636C6173736C6162656C000000000000" + "0200030002010200")];
        foreach (string labels in (string[])[Save(["2", "1.0", "2"], "labels.txt"), Save(mat, "labels.mat")])
        {
            Recording recording = Open(gdf, new ReadOptions { LabelsFile = labels });
            Assert.Equal([1, 0, 1], recording.Cues(ClassMap.ForTraining(null, [recording])).Select(cue => cue.Label));
            Assert.Equal([1, 0, 1], recording.Cues(ClassMap.Parse("left=1,right=2")).Select(cue => cue.Label));
        }

        Assert.Contains("has 2 labels", Refusal(() => Open(gdf, new ReadOptions { LabelsFile = Save(["1 2"], "short.txt") })));
        Assert.Contains("--labels", Refusal(() => ClassMap.ForTraining(null, [Open(gdf)])));
    }

    [Fact]
    public void Blocks_are_split_into_trials_that_share_their_block()
    {
        Recording recording = With(new ReadOptions { Split = 4 }, new(0, 9, "left"), new(10, 0, "right"), new(22, 0, "end"));
        Assert.Equal(
            [(0, 0), (4, 0), (10, 1), (14, 1), (18.0, 1)],
                recording.Cues(ClassMap.Parse("left,right")).Select(cue => (cue.Onset, cue.Block)));
    }

    [Theory]
    [InlineData("T1", 0.00625, 0)]
    [InlineData("T1", 0.49, 0)]
    [InlineData("T1", 0.5, 0.5)]
    [InlineData("T1", 1.25, 1.25)]
    [InlineData("769", 1.252, 0)]
    [InlineData("769", 4, 4)]
    public void A_pulse_or_a_Graz_arrow_is_not_the_length_of_a_task(string code, double duration, double task)
    {
        string table = Save([FormattableString.Invariant($"onset,duration,code\n1,{duration},{code}")], "events.csv");
        Recording[] recordings =
        [
            With(null, new RecordingEvent(1, duration, code)),
            Open(EdfFile.Of(Truth).ToBytes(), new ReadOptions { EventsFile = table }),
        ];

        Assert.All(recordings, recording => Assert.Equal(
            (duration, task),
            (recording.Events.Single().Duration, recording.Cues(ClassMap.Parse($"a={code},b=T2")).Single().Duration)));
    }

    [Fact]
    public void A_block_that_begins_with_a_pulse_lasts_until_the_next_event() => Assert.Equal(
        [0, 4.0],
        With(new ReadOptions { Split = 4 }, new(0, 0.01, "left"), new(9, 0.01, "end")).Cues(ClassMap.Parse("left,right"))
            .Select(cue => cue.Onset));

    [Fact]
    public void Numbers_that_may_be_Graz_codes_get_the_exact_flag()
    {
        Assert.Contains("--classes left=769,right=770.", Refusal(() => ClassMap.ForTraining(null, [Coded("770", "769")])));
        Assert.Contains("left=769,right=770", TrainSuggestion.Flags(Coded("770", "769"), []));
        Assert.Contains("left=CODE", Refusal(() => ClassMap.ForTraining(null, [Coded("769", "771")])));
    }

    [Fact]
    public void An_interval_that_runs_into_the_next_cue_gets_a_warning()
    {
        Recording recording = Coded("T1", "T2", "T1");
        Assert.Null(recording.OverlapWarning(recording.Cues(Model), new Interval(0.5, 4)));
        Assert.Contains("in 2 of 3 trials", recording.OverlapWarning(recording.Cues(Model), new Interval(0.5, 4.5))?.ToString());
    }

    [Theory]
    [InlineData("Right Hand", "LEFT", true)]
    [InlineData("Comment/right", "Comment/left", true)]
    [InlineData("2", "1", false)]
    [InlineData("T2", "T1", false)]
    [InlineData("770", "769", false)]
    public void Only_words_and_Graz_files_explain_their_codes(string right, string left, bool explained) =>
        Assert.Equal(explained ? [left, right] : null, ClassMap.SelfExplained([Coded(right, left)])?.Codes);

    [Fact]
    public void Codes_that_do_not_fit_are_listed_with_their_counts()
    {
        Assert.Contains("Codes present: 1 (2), 2 (1)", Refusal(() => ClassMap.ForTraining(null, [Coded("1", "2", "1")])));
        Assert.Contains("no event T2 (right), which leaves one class only",
            Refusal(() => ClassMap.ForTraining(Model, [Coded("T0", "T1")])));
        Assert.Contains("no events", Refusal(() => ClassMap.ForTraining(Model, [Coded()])));
        Assert.Contains("one code", Refusal(() => ClassMap.Parse("left=1,right=1.0")));
        Assert.Contains("5 classes", Refusal(() => ClassMap.Parse("a=1,b=2,c=3,d=4,e=5")));
    }

    [Fact]
    public void A_test_matches_classes_by_name_and_needs_no_cues()
    {
        List<Problem> warnings = [];
        Assert.Equal(["5", "6"], ClassMap.ForModel(Model, ClassMap.Parse("Right=6,left=5"), [Coded("5", "6")], warnings).Codes);
        Assert.Equal(["left", "right"], ClassMap.ForModel(Model, null, [Coded("right", "left")], warnings).Codes);
        Assert.Equal(Model.Codes, ClassMap.ForModel(Model, null, [Coded()], warnings).Codes);
        Assert.Empty(warnings);

        ClassMap.ForModel(Model, null, [Coded("T0", "T1")], warnings);
        Assert.Contains("no event T2", Assert.Single(warnings).ToString());
        Assert.Contains("no event T9",
            Refusal(() => ClassMap.ForModel(Model, ClassMap.Parse("left=T1,right=T9"), [Coded("T1", "T2")], warnings)));
        Assert.Contains("the model's are left and right",
            Refusal(() => ClassMap.ForModel(Model, ClassMap.Parse("a=1,b=2"), [Coded()], warnings)));
    }

    [Fact]
    public void A_code_typed_in_several_ways_is_one_class() =>
        Assert.Equal(4, Coded("right", "RIGHT", "right.", "ｒｉｇｈｔ", "bright").Cues(ClassMap.Parse("left,right")).Length);

    [Fact]
    public void BrainVision_codes_may_be_typed_briefly() =>
        Assert.Equal([0, 1],
            Coded("Stimulus/S  1", "Stimulus/S  2", "Stimulus/S 12").Cues(ClassMap.Parse("a=S1,b=s 2")).Select(cue => cue.Label));

    [Theory]
    [InlineData("C3..", "C3")]
    [InlineData("EEG c3", "C3")]
    [InlineData("EEG\u00A0C4", "C4")]
    [InlineData("EEG.AF3", "AF3")]
    [InlineData("RAW_TP9", "TP9")]
    [InlineData("EEG-FPZ", "Fpz")]
    [InlineData("EEG Fcz-REF", "FCz")]
    [InlineData("Fpz-Cz", "Fpz-Cz")]
    [InlineData("EEG 001", "EEG 001")]
    public void Electrode_names_have_one_spelling(string label, string name) =>
        Assert.Equal((name, ElectrodeName.Normalise(name)), (ElectrodeName.Display(label), ElectrodeName.Normalise(label)));

    [Theory]
    [InlineData("left", "left")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("a;=cmd", "\"a;'=cmd\"")]
    [InlineData("say \"a,b\"", "\"say \"\"a,b\"\"\"")]
    public void Text_in_a_CSV_is_never_a_formula(string text, string field) => Assert.Equal(field, CsvText.Escape(text));

    private static Recording Coded(params string[] codes) =>
        With(null, [.. codes.Select((code, i) => new RecordingEvent(4 * i, 0, code))]);

    private static Recording With(ReadOptions options, params RecordingEvent[] events) =>
        Recording.FromCounts("test", 100, ["C3"], [new int[3000]], events, options);
}
