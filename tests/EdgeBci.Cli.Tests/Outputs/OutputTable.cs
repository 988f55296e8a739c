namespace EdgeBci.Cli.Tests.Outputs;

/// <summary>Every output of every command. Names after @ are in a <see cref="UsersFolder"/>.</summary>
internal static class OutputTable
{
    private const string Recording = "sub_eeg.bdf sub_events.tsv", Vision = "bv.vhdr samples.eeg marks.vmrk";
    private const string Tables = "events.tsv labels.txt", WithTables = "--events @events.tsv --labels @labels.txt";
    private const string Model = "m.ebm m.ebm.cal", Study = $"study.json {Recording} {Vision}";
    private const string Device = "ssh.conf store/model.0 store/lock store/serial store/flight/000000001.ebl";
    private const string WithDevice = "--store @store --ssh-config @ssh.conf --timeout 60";

    private const string Train = "train @sub_eeg.bdf --method csp";
    private const string TrainFromAll = $"{WithTables} --others @study.json --disturbance @eyes.bdf --filters @own.csv";
    private const string TrainReads = $"{Study} {Tables} eyes.bdf own.csv";
    private const string Evaluate = "evaluate @m.ebm @sub_eeg.bdf", Runs = $"@bv.vhdr {WithTables}";
    private const string Session = $"{Model} {Recording} {Vision} {Tables}";

    public static IReadOnlyList<Row> Rows { get; } =
    [
        new("demo --out", "demo --out @.", "demo-day1.bdf demo-day2.bdf demo.ebm demo.ebm.cal demo-day1.html demo-day2.html")
        {
            Slow = true,
        },
        new("convert OUT.bdf", "convert @sub_eeg.bdf @out.bdf", "out.bdf", WithTables, $"{Recording} {Tables}"),
        new("simulate --output", "simulate --minutes 0.05 -o @out.bdf", "out.bdf"),
        new("train --output", $"{Train} -o @out.ebm", "out.ebm out.ebm.cal", TrainFromAll, TrainReads),
        new("train --report", $"{Train} -o @n.ebm --report @out.html", "out.html", TrainFromAll, TrainReads),
        new("starter --output", $"starter --device sim {WithDevice} -o @out.ebm", "out.ebm out.ebm.cal", "", Device),
        new("evaluate --decisions", $"{Evaluate} --decisions @out.csv", "out.csv", Runs, Session),
        new("evaluate --features", $"{Evaluate} --features @out.csv", "out.csv", Runs, Session),
        new("export --output", "export @m.ebm -o @out.json", "out.json", "", Model),
        new("evaluate --report", $"{Evaluate} --report @out.html", "out.html", Runs, Session),
        new("adapt --output", "adapt @two.ebm @sub_eeg.bdf -o @out.ebm", "out.ebm out.ebm.cal", Runs,
            $"two.ebm two.ebm.cal {Recording} {Vision} {Tables}"),
        new("update --output", "update @m.ebm @day2.bdf -o @out.ebm", "out.ebm out.ebm.cal", Runs, $"day2.bdf {Vision} {Tables}"),
        new("progress --report", "progress @m.ebm @sub_eeg.bdf --report @out.html", "out.html", Runs, Session),
        new("explain --report", "explain @m.ebm @sub_eeg.bdf --report @out.html", "out.html", Runs, Session),
        new("pull --output", $"pull --device sim {WithDevice} -o @out.ebm", "out.ebm", "", Device),
        new("compare --report", "compare @study.json --methods csp --report @out.html", "out.html", "", Study),
        new("prior --output", "prior @people.json -o @out.prior", "out.prior", "", $"people.json {Recording}"),
        new("record --output", $"record --seconds 0.1 --device sim:@sub_eeg.bdf {WithDevice} -o @out.bdf", "out.bdf", "",
            $"{Recording} {Device}"),
        new("logs --output", $"logs --device sim {WithDevice} -o @out.bdf", "out.bdf out.ebl", "", Device),
        new("replay --decisions", "replay @flight.ebl --decisions @out.csv", "out.csv", "", "flight.ebl"),
        new("hil --junit", $"hil @m.ebm @eyes.bdf --device sim {WithDevice} --junit @out.xml", "out.xml",
            $"{Runs} --expect @sub_events.tsv", $"{Model} eyes.bdf sub_events.tsv {Vision} {Tables} {Device}"),
        new("check --junit", $"check --device sim {WithDevice} --junit @out.xml", "out.xml", "--limits @study.json",
            $"study.json {Device}")
        {
            Slow = true,
        },
    ];

    public static Row Of(string flag) => Rows.Single(row => row.Flag == flag);

    /// <param name="Flag">The command, and its option or argument.</param>
    /// <param name="Line">A command line that works.</param>
    /// <param name="Writes">The files that the flag makes it write.</param>
    /// <param name="More">Every other way to give it an input. The line need not work with these.</param>
    /// <param name="Reads">All that it then reads, side files included.</param>
    internal sealed record Row(string Flag, string Line, string Writes, string More = "", string Reads = "")
    {
        /// <summary>Too slow to run twice.</summary>
        public bool Slow { get; init; }
    }
}
