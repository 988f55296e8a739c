using System.Text;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Studies;
using EdgeBci.Recordings.Tests.Files;

namespace EdgeBci.Recordings.Tests;

public sealed class StudyTests : RecordingFileTestBase
{
    private const string Text = """
        { "classes": {"left": 769, "right": "T2"}, "interval": [0.5, 3.5], "channels": ["C3", 2],
          "pairs": [ {"name": "Zoë", "subject": 1, "train": ["day1/a.edf"], "test": "day2\\b.edf", "disturbance": []},
              ] } // Done.
        """;

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("iso-8859-1")]
    public void A_study_saved_on_Windows_reads_the_same(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var study = Study.Read(Save([.. encoding.GetPreamble(), .. encoding.GetBytes(Text.ReplaceLineEndings("\r\n"))]));

        Assert.Equal(("left=769,right=T2", new Interval(0.5, 3.5)), ($"{study.Classes}", study.Interval));
        Assert.Equal(["C3", "2"], study.Channels);
        StudyPair pair = Assert.Single(study.Pairs);
        Assert.Equal(
            ["Zoë", "1", Path.Combine(Folder["day1"], "a.edf"), Path.Combine(Folder["day2"], "b.edf")],
            (string[])[pair.Name, pair.Subject, .. pair.Train, .. pair.Test]);
    }

    [Theory]
    [InlineData("\"interval\"", "\"intervall\"", "unknown key \"intervall\"")]
    [InlineData("[0.5, 3.5]", "[0,5, 3,5]", "not two numbers")]
    [InlineData("[0.5, 3.5]", "[3.5, 0.5]", "must end after it starts")]
    [InlineData(@"day2\\b", @"day2\b", "between folders")]
    [InlineData(@"day2\\b", "day1/a", "both trains and tests")]
    [InlineData("\"T2\"", "“T2”", "line 1")]
    [InlineData("\"channels\"", "\"Interval\"", "a second")]
    public void A_slip_is_named(string right, string wrong, string cause) =>
        Assert.Contains(cause, Refusal(() => Study.Read(Save([Text.Replace(right, wrong)]))));

    [Fact]
    public void Damage_to_a_study_or_a_table_of_events_is_read_or_refused()
    {
        string recording =
            Save(GdfFile.Of(Take.Noise(seconds: 3, rate: 20) with { Events = [(5, 783), (25, 783)] }, old: true), "a.gdf");
        var random = new Random(3);
        string Damaged(string text) => Save(Damage.To(Encoding.UTF8.GetBytes(text), random));
        bool[][] read = [.. Enumerable.Range(0, 300).Select(_ => (bool[])
        [
            Probe.Guard(() => Assert.NotEmpty(Study.Read(Damaged(Text)).Pairs)),
            Probe.Read(recording,
                new ReadOptions { EventsFile = Damaged("onset\tduration\ttrial_type\n0.5\t1\t1\n1.5\tn/a\t2\n"), Split = 0.5 }),
            Probe.Read(recording, new ReadOptions { LabelsFile = Damaged("classlabel\n1\n2\n") }),
        ])];

        Assert.All(Enumerable.Range(0, 3), kind => Assert.Equal(2, read.Select(round => round[kind]).Distinct().Count()));
    }
}
