using System.Diagnostics;
using EdgeBci.Recordings;

namespace EdgeBci.Cli.Tests.Lsl;

public sealed class LslLossTests
{
    [Fact]
    public void A_stream_that_vanishes_is_reported_and_taken_back_only_as_it_was()
    {
        using var lab = new Lab();
        Process Play(params string[] labels)
        {
            Process player = lab.Offer("amp", labels, LslRecordingTests.Ramp);
            player.StandardInput.WriteLine();
            return player;
        }

        Process first = Play("C3", "C4");
        Process monitor = lab.Start("monitor", "--device", "lsl:amp", "--jsonl", "--timeout", "60");
        Process record = lab.Start(
            "record", "--device", "lsl:amp", "-o", lab.Folder["r.bdf"], "--store", lab.Folder["other"], "--timeout", "60");
        void Await(string state)
        {
            for (int lines = 0; !Lab.NextLine(monitor.StandardOutput).Contains($"\"{state}\"", StringComparison.Ordinal); lines++)
            {
                Assert.True(lines < 150, $"It never said {state}.");
            }
        }

        Await("no-model");
        Assert.StartsWith("Recording to", Lab.NextLine(record.StandardError));
        first.Kill();
        Await("stream-lost");
        Edgebci ended = Lab.Finish(record);
        Assert.Equal(3, ended.ExitCode);
        Assert.Matches("has vanished. Start its program again.* s are in ", ended.Error);
        Assert.NotEqual(0, Recording.Open(lab.Folder["r.bdf"]).Samples);

        Process swapped = Play("C4", "C3");
        Await("stream-changed");
        swapped.Kill();
        Play("C3", "C4");
        Await("no-model");
    }
}
