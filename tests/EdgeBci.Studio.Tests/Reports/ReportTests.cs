using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using EdgeBci.Cli;
using EdgeBci.Link.Simulation;
using EdgeBci.Models.Files;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Spectra;
using EdgeBci.Reports;
using EdgeBci.Reports.Analysis;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;
using EdgeBci.Training;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Rhythms;

namespace EdgeBci.Studio.Tests.Reports;

public class ReportTests
{
    [Fact]
    public void The_commands_write_whole_reports_that_fetch_nothing_and_say_how_to_repeat_them()
    {
        using var folder = new TempFolder();
        SimulatedRecording.Write(folder["one.bdf"], new CuedSession(new WearerOptions(), 240), [Fault.Parse("spike:Cz@21-26")]);
        SimulatedRecording.Write(folder["two.bdf"], new CuedSession(new WearerOptions { Day = 2 }, 120));
        Run(
            "train", folder["one.bdf"], "-o", folder["first.ebm"], "--method", "beta-wishart-csp", "--band",
            "9:27.5", "--false-per-minute", "2", "--report", folder["train.html"]);
        Run("evaluate", folder["first.ebm"], folder["two.bdf"], "--report", folder["evaluate.html"]);

        string train = File.ReadAllText(folder["train.html"]);
        HasFigures(train, "Held-out accuracy", "Confusion", "Separability over time", "Hits against false commands",
            "Patterns", "Filters", "Spectra at", "ERD at", "Signed r", "Trial weights");
        Assert.Contains("most on Cz", train, StringComparison.Ordinal);
        HasFigures(File.ReadAllText(folder["evaluate.html"]), "Score, cues and health", "Calibration",
            "This session, not adapted", "This session, adapted",
            "Change in band power", "How far the filters moved", "How far the bias moved");

        IEnumerable<string> repeat = Regex.Matches(train[train.IndexOf("<code>", StringComparison.Ordinal)..], "<span>(.*?)<")
            .Select(word => WebUtility.HtmlDecode(word.Groups[1].Value));
        Run([.. repeat.Select(word => word is "one.bdf" or "model.ebm" ? folder[word] : word)]);
        Assert.Equal(File.ReadAllBytes(folder["first.ebm"]), File.ReadAllBytes(folder["model.ebm"]));
    }

    [Fact]
    public void Unknown_channels_lose_the_maps_and_nothing_else_and_their_names_stay_text()
    {
        string[] names = ["<b>one", "a&b", "x^{2}", "脳波", "'q\"", "six", "seven", "eight"];
        Recording recording = Days.Record(new WearerOptions(), cue => cue with { Code = $"<i>{cue.Code}" }, names);
        TrainingResult result = Trainer.Train([recording], new TrainingSettings { Classes = ClassMap.Parse("<i>left,<i>right") });
        string[] pages =
        [
            $"{TrainingReport.Build(result)}",
            $"{new EvaluationReport(new SessionReview(ModelFile.From(result.Image), [recording]), "<i>.ebm").Build()}",
        ];

        Assert.All(pages, page =>
        {
            HasFigures(page, "Confusion", "Spectra at", "ERD at", "Signed r");
            Assert.DoesNotMatch("class='map'|<b>one|<i>", page);
            Assert.Contains("&lt;b&gt;one", page, StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(20)]
    public void A_short_or_dead_session_still_gets_its_report(double seconds)
    {
        int[][] counts = new CuedSession(new WearerOptions(), seconds).ReadCounts();
        Array.ForEach(counts, channel => channel.AsSpan(20).Fill(8388607));
        var recording =
            Recording.FromCounts("dead", 250, WearerOptions.DefaultChannels, counts, [new RecordingEvent(5, 4, "left")]);
        string page = $"{new EvaluationReport(new SessionReview(Days.Model, [recording]), "m.ebm").Build()}";

        HasFigures(page, "Score, cues and health");
    }

    [Fact]
    public void A_report_is_the_same_in_every_locale()
    {
        string invariant = $"{TrainingReport.Build(Days.Training)}";
        CultureInfo before = CultureInfo.CurrentCulture, comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        comma.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = comma;
        try
        {
            Assert.Equal(invariant, $"{TrainingReport.Build(Days.Training)}");
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Spectra_show_each_hand_over_the_other_hemisphere()
    {
        var gifted = new TestSession(Days.Model, [Days.Record(new WearerOptions { Skill = 2 })]);
        var spectra = new TrialSpectra(gifted.Runs, Days.Training.Fit.Design);
        double[][] map = spectra.SignedRSquaredMap(1);

        // Right is the second class, and takes power from C3.
        Assert.InRange(map[2].Min(), -1, -0.15);
        Assert.InRange(map[4].Max(), 0.15, 1);
        Assert.Null(ArtefactSigns.InSpectra(spectra, map));
    }

    [Fact]
    public void A_sine_has_its_own_power_whatever_its_trend()
    {
        float[] power = new Periodogram(160, 45)
            .Of([.. Enumerable.Range(0, 160).Select(i => (10 * float.SinPi(2 * 12 * i / 160f)) + (3 * i))]);
        Assert.Equal(50, power[10..15].Sum(), 0.1);
        Assert.Equal(50, power.Sum(), 0.5);
    }

    [Theory]
    [InlineData("Fp1", "eyes")]
    [InlineData("T8", "muscle")]
    [InlineData("C3", null)]
    [InlineData("Oz", null)]
    public void A_pattern_is_judged_by_where_it_lies(string peak, string? looksLike)
    {
        string[] channels = ["Fp1", "Fp2", "T7", "C3", "Cz", "C4", "T8", "Oz"];
        Assert.Equal(looksLike, ArtefactSigns.InPattern([.. channels.Select(name => name == peak ? 1 : 0.2)], channels));
    }

    [Fact]
    public void A_model_that_learned_muscle_is_warned_of()
    {
        var options = new WearerOptions { Channels = ["T7", "C3", "Cz", "C4", "T8", "CPz"], Skill = 0 };
        IEnumerable<Fault> clenches = new CuedSession(options, 400).Cues.Select(cue =>
            new Fault(FaultKind.Muscle, cue.Imagery == Imagery.Left ? "T7" : "T8", cue.Onset, cue.Onset + cue.Duration)
            {
                Size = 12,
            });
        TrainingResult result = Trainer.Train([Days.Record(options, faults: clenches)], new TrainingSettings { Method = "csp" });
        string page = $"{TrainingReport.Build(result)}";

        Assert.Contains("Pattern 1 looks like muscle", page, StringComparison.Ordinal);
    }

    private static void Run(params string[] args)
    {
        using var output = new StringWriter();
        Assert.True(CommandLine.Run(args, output, output) == 0, $"{output}");
    }

    private static void HasFigures(string page, params string[] titles)
    {
        Assert.All(titles, title => Assert.Contains($"<h3>{title}", page, StringComparison.Ordinal));
        Assert.DoesNotMatch(
            @"<script|<link|(src|href)=['""](?!#|data:)|\bNaN\b|Infinity", Regex.Replace(page, "base64,[^']*", ""));
    }
}
