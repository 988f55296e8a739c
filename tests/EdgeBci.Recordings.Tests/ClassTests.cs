using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Inspecting;
using EdgeBci.Recordings.Studies;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Recordings.Tests;

public sealed class ClassTests
{
    [Fact]
    public void Four_classes_each_get_a_label() =>
        Assert.Equal([3, 0, 2, 1], Labels(ClassMap.Parse("a=1,b=2,c=3,d=4"), Coded("4", "1", "9", "3", "2")));

    [Theory]
    [InlineData("rest=T0,grip=T1+T2")]
    [InlineData("rest=T0; grip = T1 + t2")]
    [InlineData("rest=T0,grip=T1,Grip=T2")]
    public void A_class_may_be_several_codes(string text) =>
        Assert.Equal([0, 1, 1], Labels(ClassMap.Parse(text), Coded("T0", "T1", "T3", "T2")));

    [Fact]
    public void A_code_that_any_run_holds_as_typed_wins_over_the_union()
    {
        Recording[] runs = [Coded("A+B", "A", "C"), Coded("A", "B", "C")];

        var classes = ClassMap.ForTraining(ClassMap.Parse("both=A+B,other=C"), runs);

        Assert.Equal([0, 16.0], runs[0].Cues(classes).Select(cue => cue.Onset - 4));
        Assert.Equal([1], runs[1].Cues(classes).Select(cue => cue.Label));
    }

    [Fact]
    public void Codes_given_one_by_one_are_taken_whole()
    {
        var classes = ClassMap.ParseEach(["left=mi,2,0", "right=a=b", "right=x", "right=y"]);

        Assert.Equal([0, 1, 1, 1], Labels(classes, Coded("mi,2,0", "a=b", "x+y", "x", "y")));
        Assert.Equal(
            ["--class", "left=mi,2,0", "--class", "right=a=b", "--class", "right=x", "--class", "right=y"],
            Vocabulary.Arguments(classes.AsSettings()));
        Assert.Contains("no event x+y", Refusal(() => Labels(ClassMap.ParseEach(["a=z", "b=x+y"]), Coded("x", "y", "z"))));
    }

    [Theory]
    [InlineData("grip=T1", "gives 1 class")]
    [InlineData("a=1,A=2", "one name")]
    [InlineData("a=1,b=", "blank")]
    [InlineData("a=1,b=2,c=1", "one code")]
    [InlineData("a=1+2,b=2", "Two classes match the event 2")]
    [InlineData("rest=1,idle=2,grip=3", "only one can be")]
    [InlineData("rest=,idle=", "only one can be")]
    [InlineData("a=1,b=2+7", "no event 7 (b).")]
    public void Classes_that_cannot_work_are_refused(string text, string cause) =>
        Assert.Contains(cause, Refusal(() => Labels(ClassMap.Parse(text), Coded("1", "2", "3"))));

    [Theory]
    [InlineData("Rest", "Right Hand", "rest=Rest,right=Right Hand")]
    [InlineData("relax", "grip", "rest=relax,grip=grip")]
    [InlineData("idle", "T1", "rest=idle,move=T1")]
    public void One_movement_and_rest_explain_themselves(string rest, string movement, string classes)
    {
        Recording recording = Coded(["start", .. Repeat(rest, movement)]);

        Assert.Equal(classes, ClassMap.ForTraining(null, [recording]).ToString());
        Assert.True(TrainSuggestion.IsSwitch(recording));
    }

    [Fact]
    public void Rest_without_a_code_is_the_end_of_each_pause_that_is_long_enough()
    {
        Recording recording = With(new(10, 4, "go"), new(17, 4, "go"), new(23, 0, "go"), new(40, 0, "go"));
        var trained = ClassMap.ForTraining(ClassMap.Parse("rest=,grip=go"), [recording]);
        List<Problem> warnings = [];

        var tested = ClassMap.ForModel(new ClassMap(trained.Names, trained.Codes), null, [recording], warnings);

        Assert.Equal(
            [(6, 4), (13.5, 3.5), (36, 4.0)],
            recording.Cues(trained).Where(cue => cue.Label == 0).Select(cue => (cue.Onset, cue.Duration)));
        Assert.Equal(recording.Cues(trained), recording.Cues(tested));
        Assert.Empty(warnings);
        Assert.Contains("no pause of 3 s", Refusal(() => Labels(trained, With(new(1, 4, "go"), new(6, 4, "go")))));
    }

    [Fact]
    public void Cues_of_one_movement_get_the_flag_for_a_switch()
    {
        Recording recording = Coded(Repeat("feet"));

        Assert.Contains("--classes rest=,feet=feet.", Refusal(() => ClassMap.ForTraining(null, [recording])));
        Assert.Contains("rest=,feet=feet", TrainSuggestion.Flags(recording, []));
    }

    [Theory]
    [InlineData("left right", "")]
    [InlineData("left right Foot rest", "left=left,right=right,feet=Foot rest=rest,move=left+right+Foot")]
    [InlineData("768 769 770 771 772", "left=769,right=770,feet=771,tongue=772")]
    [InlineData("T0 T1 T2", "left=___,right=___,feet=___ rest=___,move=___")]
    public void Other_models_are_suggested_where_the_codes_allow_them(string codes, string suggested) => Assert.Equal(
        suggested, string.Join(' ', TrainSuggestion.Alternatives(Coded(Repeat(codes.Split(' ')))).Select(one => one.Classes)));

    [Fact]
    public void A_test_run_may_hold_only_some_of_the_classes()
    {
        List<Problem> warnings = [];
        var model = ClassMap.Parse("a=1,b=2,c=3");

        Assert.Equal(model.Codes, ClassMap.ForModel(model, null, [Coded("1", "3")], warnings).Codes);
        Assert.Contains("no event 2 (b).", Assert.Single(warnings).ToString());
        Assert.Contains("the model's are a, b and c", Refusal(() => ClassMap.ForModel(model, ClassMap.Parse("a=1,b=2"), [], [])));
    }

    [Fact]
    public void A_study_may_list_the_codes_of_a_class()
    {
        var study = Study.Parse(
            """{"classes": {"rest": 0, "a": [1, 2], "b": "3+4"}, "pairs": [{"train": "x", "test": "y"}]}""", ".");

        Assert.Equal([0, 1, 1, 2, 2], Labels(study.Classes, Coded("0", "1", "2", "3", "4")));
    }

    private static string Refusal(Func<object> work) => Assert.Throws<InputException>(work).Message;

    private static int[] Labels(ClassMap given, Recording recording) =>
        [.. recording.Cues(ClassMap.ForTraining(given, [recording])).Select(cue => cue.Label)];

    private static string[] Repeat(params string[] codes) => [.. Enumerable.Repeat(codes, 5).SelectMany(round => round)];

    private static Recording Coded(params string[] codes) =>
        With([.. codes.Select((code, i) => new RecordingEvent(4 + (8 * i), 0, code))]);

    private static Recording With(params RecordingEvent[] events) =>
        Recording.FromCounts("test", 100, ["C3"], [new int[25_000]], events);
}
