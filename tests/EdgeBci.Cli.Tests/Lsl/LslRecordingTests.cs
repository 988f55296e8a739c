using System.Globalization;
using EdgeBci.Core;
using EdgeBci.Recordings;

namespace EdgeBci.Cli.Tests.Lsl;

public sealed class LslRecordingTests
{
    // Each sample of the second channel holds its own number, in microvolts.
    internal static double[] Ramp { get; } = [.. Enumerable.Range(0, 250 * 240).SelectMany(n => (double[])[-1, n])];

    [Fact]
    public void Late_markers_land_within_10_ms_by_their_stamps_and_the_recording_ends_with_them()
    {
        using var lab = new Lab();
        lab.Offer("amp", ["", ""], [.. Ramp.Select(microvolts => microvolts / 1e6)], unit: "", stated: 0)
            .StandardInput.WriteLine();
        Edgebci run = lab.Run(
            "record", "--device", "lsl:amp", "-o", lab.Folder["r.bdf"], "--markers", "lsl:amp-cues", "--end-with-cues",
            "--names", "-,C4", "--unit", "V", "--input-rate", "250", "--timeout", "60");
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.DoesNotContain("warning", run.Error);

        var file = Recording.Open(lab.Folder["r.bdf"]);
        Assert.Equal(("C4", 250), (Assert.Single(file.Channels).Name, file.Rate));
        int[] numbers = [.. file.ReadAll([0])[0].Select(count => (int)Math.Round(count * Frame.MicrovoltsPerCount))];
        Assert.Equal(Enumerable.Range(numbers[0], numbers.Length), numbers);
        double[] errors = [.. file.Events
            .Select(cue => cue.Onset - ((int.Parse(cue.Code, CultureInfo.InvariantCulture) - numbers[0]) / 250.0))];
        Assert.Equal(5, errors.Length);
        Assert.All(errors, error => Assert.InRange(error, -0.01, 0.01));
        Assert.InRange(file.Events[^1].Onset + 1.5, 0, file.Seconds);
        TestContext.Current.TestOutputHelper.WriteLine($"worst marker: {errors.Max(Math.Abs) * 1000:0.000} ms");
    }
}
