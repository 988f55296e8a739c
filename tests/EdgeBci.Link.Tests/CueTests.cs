using System.Diagnostics;
using System.IO.Pipes;
using EdgeBci.Client;
using EdgeBci.Link.Capture;
using EdgeBci.Link.Devices;
using EdgeBci.Link.Lsl;
using EdgeBci.Recordings;
using static System.FormattableString;

namespace EdgeBci.Link.Tests;

public sealed class CueTests
{
    private static double UnixNow => (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds;

    [Fact]
    public void Early_cues_are_dropped_aloud_dated_ones_keep_their_times_and_the_last_runs_its_course()
    {
        using var folder = new TempFolder();
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        using var lines = new StreamReader(new AnonymousPipeClientStream(PipeDirection.In, pipe.ClientSafePipeHandle));
        using var program = new StreamWriter(pipe) { AutoFlush = true };
        List<string> warnings = [];
        using var cues = new CueInput(lines, null, null, warnings.Add);
        program.WriteLine(Invariant($"early\t4\t@{UnixNow}"));

        using DeviceClient client = AnyDevice.Connect("sim");
        var recording = new LiveRecording(client, folder["r.bdf"])
        {
            Cues = cues,
            EndsWithCues = true,
            Warn = problem => warnings.Add($"{problem}"),
            Begun = () =>
            {
                double now = UnixNow;
                program.Write(Invariant($"right\t0.5\t@{now + 0.75}\nleft\t@{now + 0.25}\n"));
                program.Close();
            },
        };
        recording.Run(60, TestContext.Current.CancellationToken);

        var file = Recording.Open(folder["r.bdf"]);
        Assert.Matches("'early' came .* s before the first sample, and is left out", Assert.Single(warnings));
        Assert.Equal((2, 1), (recording.Markers, recording.MarkersLeftOut));
        Assert.Equal(["left", "right"], file.Events.Select(cue => cue.Code));
        Assert.InRange(file.Events[1].Onset - file.Events[0].Onset, 0.25, 0.75);
        Assert.InRange(file.Seconds, file.Events[1].Onset + 0.5, 59);
    }

    [Fact]
    public void A_time_of_its_own_must_be_a_number_near_now()
    {
        Assert.All(["left\t@12.5", "left\t4\t@soon", "left\t@", "left\t@NaN", Invariant($"left\t@{UnixNow * 1000}")], line =>
            Assert.Contains("since 1970", Assert.Throws<FormatException>(() => Marker.Parse(line, 0)).Message));
        Assert.Equal(new Marker(7, "@home"), Marker.Parse("@home", 7));
    }

    [Fact]
    public void Stamps_given_in_lumps_are_spread_and_a_short_loss_moves_nothing_after_it()
    {
        // Samples are stamped when their lump of 50 arrives, and 25 are lost after the first 1000.
        static long Time(double sample) => (long)((sample + (sample >= 1000 ? 25 : 0)) * Stopwatch.Frequency / 250);
        var times = new StreamTimes(250);
        Assert.Null(times.SampleAt(0));
        for (int n = 0; n < 2000; n++)
        {
            times.Add(Time((n / 50 * 50) + 49));
        }

        double[] samples = [-20, 0, 510.5, 998, 1000, 1012.25, 1999, 2100];
        Assert.All(samples, n => Assert.Equal(n, times.SampleAt(Time(n)).Value, 0.01));
        Assert.Equal(1000, times.SampleAt(Time(999) + (Stopwatch.Frequency / 20)));
        Assert.Equal(Time(1234), times.TimeOf(1234).Value, Stopwatch.Frequency / 1e6);
    }

    [Fact]
    public void The_clock_of_arrivals_gives_back_the_time_of_a_sample()
    {
        var clock = new SampleClock(250);
        clock.Observe(3 * Stopwatch.Frequency, 501);
        Assert.Equal(2.0 * Stopwatch.Frequency, clock.TimeOf(250).Value, Stopwatch.Frequency / 1e6);
    }
}
