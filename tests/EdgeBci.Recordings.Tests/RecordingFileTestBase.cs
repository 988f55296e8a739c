using System.Globalization;
using System.Text.RegularExpressions;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Tests.Files;

namespace EdgeBci.Recordings.Tests;

/// <summary>Gives a test its own folder, and a known take to write in some format and compare with what is read.</summary>
public abstract class RecordingFileTestBase : IDisposable
{
    // Well under the 0.022 uV of one count, and above the rounding of a 32-bit float at 2,000 uV.
    private const double ToleranceMicrovolts = 0.001;

    private protected TempFolder Folder { get; } = new();

    private protected Take Truth { get; } = Take.Noise();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Asserts the take's rate, length, samples and events, and that exactly these stretches are missing.</summary>
    private protected static void Matches(Take take, Recording recording, params Gap[] gaps)
    {
        Assert.Equal((take.Rate, take.Samples), (recording.Rate, recording.Samples));
        Assert.Equal(gaps, recording.Gaps);
        for (int channel = 0; channel < take.Names.Length; channel++)
        {
            double[] values = Values(recording, Position(take, channel, recording));
            for (int n = 0; n < values.Length; n++)
            {
                bool lost = gaps.Any(gap => n >= gap.Start && n < gap.End);
                Assert.Equal(lost ? double.NaN : take.Microvolts(channel, n), values[n], ToleranceMicrovolts);
            }
        }

        Assert.Equal(
            take.Events.Select(e => ((double)e.Sample, (double)e.Code)),
            recording.Events.Select(e => (Math.Round(e.Onset * recording.Rate, 2), Number(e.Code))));
    }

    private protected static void Warns(Recording recording, string words) =>
        Assert.Contains(recording.Warnings, warning => warning.ToString().Contains(words, StringComparison.Ordinal));

    /// <summary>The message with which the input is refused. Any other outcome fails the test.</summary>
    private protected static string Refusal(Func<object> attempt) => Assert.Throws<InputException>(attempt).Message;

    /// <summary>The whole of one channel, in its unit, and NaN where missing.</summary>
    private protected static double[] Values(Recording recording, int channel)
    {
        double[] values = new double[recording.Samples];
        recording.ReadValues([channel], 0, values.Length, [values]);
        return values;
    }

    private protected string Save(byte[] bytes, string name = "take.rec")
    {
        File.WriteAllBytes(Folder[name], bytes);
        return Folder[name];
    }

    private protected string Save(IEnumerable<string> lines, string name = "take.rec") => Save(Specimens.Lines(lines), name);

    private protected Recording Open(byte[] bytes, ReadOptions options = null) => Recording.Open(Save(bytes), options);

    private protected Recording Open(IEnumerable<string> lines, ReadOptions options = null) =>
        Recording.Open(Save(lines), options);

    // Board files and tables with no header hold no electrode names, so their channels go by order.
    private static int Position(Take take, int channel, Recording recording)
    {
        bool named = recording.Channels.Any(candidate => candidate.Name == "Cz");
        return named ? recording.Select([take.Names[channel]]).Single() : recording.Select()[channel];
    }

    // BrainVision spells code 1 as "Stimulus/S  1" or "Stimulus/1".
    private static double Number(string code) =>
        double.Parse(Regex.Replace(code, "^Stimulus/S?", ""), CultureInfo.InvariantCulture);
}
