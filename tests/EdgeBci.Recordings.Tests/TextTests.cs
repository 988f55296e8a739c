using System.Text;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Events;
using EdgeBci.Recordings.Tests.Files;
using static System.FormattableString;

namespace EdgeBci.Recordings.Tests;

public sealed class TextTests : RecordingFileTestBase
{
    private static readonly Dictionary<string, Func<string[], IEnumerable<string>>> Resavings = new()
    {
        ["semicolons and decimal commas"] = lines => lines.Select(line => line.Replace(',', ';').Replace('.', ',')),
        ["tabs and decimal commas"] = lines => lines.Select(line => line.Replace(',', '\t').Replace('.', ',')),
        ["quoted decimal commas"] = lines => Cells(lines, cell => $"\"{cell.Replace('.', ',')}\""),
        ["aligned with spaces"] = lines => lines.Select(line => string.Concat(line.Split(',').Select(cell => cell.PadLeft(10)))),
        ["bars"] = lines => lines.Select(line => line.Replace(',', '|')),
        ["titles"] = lines => ["Session 3,,,,", "2024-10-24 12:00:00,,,,", "Gain,24,,,", ",,,,", .. lines],
        ["Excel's separator line"] = lines => ["sep=,", .. lines],
        ["a row of units"] = lines => [lines[0], "s,µV,µV,µV,", .. lines[1..]],
        ["blank rows"] = lines => [.. lines[..9], "", "  ", .. lines[9..], ",,,,", ",,,,"],
        ["a trailing separator"] = lines => lines.Select(line => line + ","),
        ["reversed columns"] = lines => lines.Select(line => string.Join(',', line.Split(',').Reverse())),
        ["pandas' index"] = lines => lines.Select((line, i) => $"{(i == 0 ? "" : i - 1)},{line}"),
        ["NumPy's header"] = lines => [$"# {lines[0]}", .. lines[1..]],
        ["typographic minus"] = lines => lines.Select(line => line.Replace('-', '\u2212')),
        ["grouped digits"] = lines =>
            Cells(lines, cell => Numbers.TryParse(cell, out double x) && Math.Abs(x) > 999 ? Invariant($"\"{x:N1}\"") : cell),
        ["milliseconds"] = lines => Times(lines, "Time (ms)", n => $"{4 * n}"),
        ["Unix milliseconds"] = lines => Times(lines, "timestamp", n => $"{1557936053329 + (4 * n)}"),
        ["times of day over midnight"] = lines =>
            Times(lines, "when", n => Invariant($"{new DateTime(2024, 1, 1, 23, 59, 57).AddMilliseconds(4 * n):HH:mm:ss.fff}")),
        ["a stated rate"] = lines => ["# Sampling rate: 250 Hz", .. lines.Select(line => line[(line.IndexOf(',') + 1)..])],
        ["markers as Python lists"] = lines =>
            lines.Select((line, i) => i == 0 ? line : line.EndsWith(',') ? $"{line}[]" : $"{line[..^1]}['{line[^1]}']"),
        ["a column of remarks"] = lines => lines.Select((line, i) => line + (i == 0 ? ",Remarks" : ",\"fine, checked\"")),
    };

    public static TheoryData<string> Forms => [.. Resavings.Keys];

    private string[] Csv => TextFiles.Csv(Truth);

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_resaved_table_reads_the_same(string form)
    {
        Recording recording = Open(Resavings[form](Csv));
        Matches(Truth, recording);
        Assert.Equal(3, recording.Channels.Count);
    }

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("iso-8859-1", false, "\r")]
    public void Any_encoding_and_line_ending_reads_the_same(string name, bool mark, string ending)
    {
        var encoding = Encoding.GetEncoding(name);
        string text = string.Join(ending, ["time,C3 (µV),Cz [µV],C4_uV,marker", .. Csv[1..]]);
        Recording recording = Open([.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);

        Matches(Truth, recording);
        Assert.Empty(recording.Warnings);
    }

    [Fact]
    public void A_spreadsheet_resaving_of_an_OpenBCI_file_reads_the_same() => Matches(Truth, Open(TextFiles.OpenBci(Truth)
        .Select(line => line.StartsWith('%') ? line + new string(';', 24) : line.Replace(", ", ";").Replace('.', ','))));

    [Theory]
    [InlineData(3)]
    [InlineData(256)]
    [InlineData(515)]
    public void Lost_packets_are_found_by_counter_and_clock_together(int lost)
    {
        Take take = Take.Noise(seconds: 30) with { Events = [(100, 1), (7000, 2)] };
        Matches(take, Open(TextFiles.BrainFlow(take).Where((_, n) => n < 3010 || n >= 3010 + lost)), new Gap(3010, lost));
    }

    [Fact]
    public void Missing_rows_and_NaN_are_gaps() => Matches(
        Truth,
        Open(Csv.Select((line, i) => i is > 20 and <= 30 ? $"{line.Split(',')[0]},NaN,,n/a," : line)
            .Where((_, i) => i is <= 400 or > 500)),
        new Gap(20, 10),
        new Gap(400, 100));

    [Fact]
    public void One_NaN_is_a_gap_only_for_those_who_use_its_channel()
    {
        Recording recording = Open(Csv.Select((line, i) => i == 8 ? "0.028,1.0,NaN,2.0," : line));
        Assert.Equal([7], Played.All(recording).Index().Where(frame => frame.Item.IsGap).Select(frame => frame.Index));
        Assert.DoesNotContain(Played.All(recording, channels: [0, 2]), frame => frame.IsGap);
    }

    [Fact]
    public void A_label_on_every_row_gives_events_with_durations_and_zero_can_be_a_class()
    {
        Recording Labelled(int codes) =>
            Open(Csv.Select((line, i) => line[..(line.LastIndexOf(',') + 1)] + (i == 0 ? "label" : $"{(i - 1) / 500 % codes}")));
        Assert.Equal(["0", "1", "0"], Labelled(2).Events.Select(e => e.Code));

        Recording recording = Labelled(3);
        Assert.Equal([new(2, 2, "1"), new RecordingEvent(4, 2, "2")], recording.Events);
        ClassMap classes = ClassMap.ForTraining(ClassMap.Parse("left=0,right=1"), [recording]);
        Assert.Equal([(0, 0), (2.0, 1)], recording.Cues(classes).Select(cue => (cue.Onset, cue.Label)));
    }

    [Fact]
    public void Zero_can_be_a_pulse_where_another_code_means_no_event()
    {
        Recording recording =
            Open(Csv.Select((line, i) => i == 0 ? line : line.EndsWith(',') ? $"{line}-1" : $"{line[..^1]}{line[^1] - '1'}"));

        Assert.Equal(
            Truth.Events.Select(e => (e.Sample / Truth.Rate, e.Code - 1)),
            recording.Cues(ClassMap.Parse("left=0,right=1")).Select(cue => (cue.Onset, cue.Label)));
    }

    [Theory]
    [InlineData("trial", 0)]
    [InlineData("time", 0)]
    [InlineData("time", 250)]
    [InlineData("timestamp", 0)]
    public void Trials_of_one_class_that_follow_each_other_stay_apart(string column, int beforeCue)
    {
        const int Rows = 1000;
        int[] labels = [0, 0, 1, 0, 1, 1];
        Take take = Take.Noise(seconds: 24);
        string Place(int trial, int row) => Invariant($"{column switch
        {
            "trial" => trial,
            "time" => (row - beforeCue) / take.Rate,
            _ => 1.6e9 + (7 * trial) + (row / take.Rate),
        }}");
        Recording recording = Open(
            [$"{column},C3,label", .. Enumerable.Range(0, take.Samples)
                .Select(n => Invariant($"{Place(n / Rows, n % Rows)},{take.Microvolts(0, n)},{labels[n / Rows]}"))],
            new ReadOptions { Rate = take.Rate });

        Cue[] cues = recording.Cues(ClassMap.Parse("left=0,right=1"));
        double[] values = Values(recording, recording.Select().Single());
        Assert.Equal(labels, cues.Select(cue => cue.Label));
        Assert.Equal(
            labels.Select((_, trial) => take.Microvolts(0, (trial * Rows) + beforeCue)),
            cues.Select(cue => values[(int)Math.Round(cue.Onset * take.Rate)]));
    }

    [Fact]
    public void Rows_that_are_lost_inside_a_labelled_block_do_not_begin_a_trial()
    {
        Recording recording = Open(TextFiles.Csv(Take.Noise(seconds: 24))
            .Select((line, i) => line[..(line.LastIndexOf(',') + 1)] + (i == 0 ? "label" : $"{1 + ((i - 1) / 1000 % 2)}"))
            .Where((_, i) => i % 1000 is < 400 or > 700));

        Assert.Equal([0, 4, 8, 12, 16, 20.0], recording.Events.Select(e => e.Onset));
    }

    [Fact]
    public void OpenViBE_may_put_several_events_in_a_row()
    {
        string Events(int n) => Truth.CodeAt(n) switch { 0 => ",,", 1 => "768:769,0.5:0.5,0:0", _ => "770,1.5,0" };
        Recording recording = Open(["Time:250Hz,Epoch,C3,Event Id,Event Date,Event Duration", .. Enumerable.Range(0, 500)
            .Select(n => Invariant($"{n / Truth.Rate},{n / 32},{Truth.Microvolts(0, n)},{Events(n)}"))]);

        Assert.Equal([new(0.5, 0, "768"), new(0.5, 0, "769"), new RecordingEvent(1.5, 0, "770")], recording.Events);
        Assert.Equal("C3", recording.Channels.Single().Name);
    }

    [Fact]
    public void Emotivs_contact_quality_and_band_power_are_not_EEG()
    {
        Recording recording = Open(
        [
            "Timestamp,EEG.C3,EEG.Cz,EEG.C4,MarkerValueInt,EEG.Counter,EEG.Battery,CQ.C3,CQ.Cz,CQ.C4,POW.C3.Alpha,POW.C4.Alpha",
            .. Csv[1..].Select((line, n) => $"{line},{n % 128},90,4,4,3,{n % 7},{n % 11}"),
        ]);

        Matches(Truth, recording);
        Assert.Equal(Truth.Names, recording.Names(recording.Select()));
    }

    [Fact]
    public void A_table_with_no_header_points_at_its_markers()
    {
        string[] lines = [.. Csv[1..].Select(line => line.EndsWith(',') ? line + "0" : line)];
        Recording recording = Open(lines);

        Assert.Equal([0, 1, 2], recording.Select());
        Warns(recording, "--marker-column 5");
        Matches(Truth, Open(lines, new ReadOptions { MarkerColumn = "5" }));
    }

    [Theory]
    [InlineData(256, "F3")]
    [InlineData(512, "F3")]
    [InlineData(160, "F2")]
    public void Rounded_times_still_give_the_rate(int rate, string format)
    {
        Take take = Take.Noise(seconds: 10, rate);
        Matches(
            take, Open(Times(TextFiles.Csv(take), "time", n =>
                ((double)n / rate).ToString(format, System.Globalization.CultureInfo.InvariantCulture))));
    }

    [Theory]
    [InlineData("0.028,1,5,2,25,3,5,", "Line 9 has 7 fields")]
    [InlineData("0.028,approx 1,2,3,", "Line 9, column 2 (C3) has 'approx 1'")]
    [InlineData("0.028,\"1,5\",2,3,", "not a number with a decimal point")]
    [InlineData("0.028,61.379.360,2,3,", "without digit grouping")]
    [InlineData("0.028,1,2,3,5\" left", "quotation mark in line 9")]
    public void A_row_that_could_be_misread_is_refused_by_line(string row, string cause) =>
        Assert.Contains(cause, Refusal(() => Open(Csv.Select((line, i) => i == 8 ? row : line))));

    [Theory]
    [InlineData("({0})")]
    [InlineData("61.379.{0}")]
    public void A_whole_column_of_unreadable_numbers_is_refused_and_not_left_out(string form) => Assert.Contains(
        "column 6 (Ch4)",
            Refusal(() => Open(Csv.Select((line, i) => $"{line},{(i == 0 ? "Ch4" : form.Replace("{0}", $"{i + 100}"))}"))));

    [Fact]
    public void Rows_that_are_mostly_absent_are_not_allocated_for()
    {
        IEnumerable<string> wide = Enumerable.Repeat(string.Join(',', Enumerable.Repeat(7, 100)), 400);
        Assert.Contains("lack most", Refusal(() => Open([.. wide, .. Enumerable.Repeat("7", 50_000), .. wide])));
    }

    [Fact]
    public void A_missing_or_ambiguous_rate_is_asked_for()
    {
        string[] counted = [.. Times(Csv, "time", n => $"{n}")];
        Assert.Contains("--input-rate", Refusal(() => Open(counted)));
        Assert.Contains("--input-rate", Refusal(() => Open(Csv.Select(line => line[(line.IndexOf(',') + 1)..]))));
        Matches(Truth, Open(counted, new ReadOptions { Rate = 250 }));
    }

    [Theory]
    [InlineData(1e-6, "V")]
    [InlineData(1e-3, "mV")]
    public void Values_that_would_round_to_nothing_ask_for_their_unit(double scale, string unit)
    {
        string[] lines = ["C3,C4", .. Enumerable.Range(0, 500)
            .Select(n => Invariant($"{Truth.Microvolts(0, n) * scale},{Truth.Microvolts(2, n) * scale}"))];

        Assert.Contains($"--unit {unit} ", Refusal(() => Open(lines, new ReadOptions { Rate = 250 }).Select()));
        Assert.Equal(Recording.ToCount(Truth.Microvolts(0, 9)),
            Open(lines, new ReadOptions { Rate = 250, Unit = unit }).ReadAll([0])[0][9]);
    }

    [Fact]
    public void A_BrainFlow_table_is_known_behind_pandas_index_and_with_a_packet_number_missing()
    {
        Recording recording = Open(
        [
            $",{string.Join(',', Enumerable.Range(0, 24))}",
            .. TextFiles.BrainFlow(Truth)
                .Select((line, n) => $"{n},{(n == 5 ? line[line.IndexOf('\t')..] : line).Replace('\t', ',')}"),
        ]);

        Assert.Equal("BrainFlow (Cyton)", recording.Format);
        Matches(Truth, recording);
    }

    [Fact]
    public void BrainFlow_names_get_a_warning() => Warns(Open(TextFiles.BrainFlow(Truth)), "BrainFlow's default names");

    private static IEnumerable<string> Cells(string[] lines, Func<string, string> change) =>
        lines.Select(line => string.Join(',', line.Split(',').Select(change)));

    private static IEnumerable<string> Times(string[] lines, string heading, Func<int, string> time) =>
        lines.Select((line, i) => (i == 0 ? heading : time(i - 1)) + line[line.IndexOf(',')..]);
}
