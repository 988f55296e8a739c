using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using EdgeBci.Client;

namespace EdgeBci.Link.Checks;

/// <summary>One thing that a test of a device checked.</summary>
/// <param name="Failure">Null if it passed.</param>
internal sealed record BenchCase(string Name, TimeSpan Time, string? Failure)
{
    /// <summary>Whether <see cref="Failure"/> says why the test could not go on.</summary>
    public bool IsError { get; init; }

    /// <summary>What was measured.</summary>
    public string? Note { get; init; }

    public long Frames { get; init; }

    public long Decisions { get; init; }

    public long Mismatches { get; init; }
}

/// <summary>The outcome of a test of a device.</summary>
/// <param name="Device">Null if it never answered.</param>
internal sealed record BenchReport(DeviceInfo? Device, IReadOnlyList<BenchCase> Cases)
{
    public string Command { get; init; } = "hil";

    public string? Serial { get; init; }

    public long Frames => Cases.Sum(each => each.Frames);

    public long Decisions => Cases.Sum(each => each.Decisions);

    public long Mismatches => Cases.Sum(each => each.Mismatches);

    public bool Passed => Cases.All(each => each.Failure == null);

    /// <summary>The same run, with one more case that fails on a simulated device.</summary>
    public BenchReport RequiringHardware() => this with
    {
        Cases = [.. Cases, new("real hardware", TimeSpan.Zero, Device!.Simulated ? "the device is simulated" : null)],
    };

    public void WriteJUnit(Stream stream)
    {
        XAttribute[] Totals() =>
        [
            new("name", $"edgebci {Command}"),
            new("tests", Cases.Count),
            new("failures", Cases.Count(each => each is { Failure: not null, IsError: false })),
            new("errors", Cases.Count(each => each.IsError)),
            new("time", Seconds(Cases.Sum(each => each.Time.TotalSeconds))),
        ];

        var properties = new XElement(
            "properties",
            Property("board", Device?.Board),
            Property("firmware", Device?.Firmware),
            Property("serial", Serial),
            Property("simulated", Device == null ? null : Device.Simulated ? "true" : "false"));
        new XDocument(
            new XElement("testsuites", Totals(), new XElement("testsuite", Totals(), properties, Cases.Select(TestCase))))
            .Save(stream);
    }

    private XElement TestCase(BenchCase each) => new(
        "testcase",
        new XAttribute("classname", $"edgebci.{Command}"),
        new XAttribute("name", Legal(each.Name)),
        new XAttribute("time", Seconds(each.Time.TotalSeconds)),
        each.Failure == null
            ? null
            : new XElement(each.IsError ? "error" : "failure", new XAttribute("message", Legal(each.Failure))),
        each.Note == null && each.Frames + each.Mismatches == 0
            ? null
            : new XElement(
                "system-out",
                Legal(each.Note ?? $"{each.Frames} frames, {each.Decisions} decisions, {each.Mismatches} mismatches")));

    private static XElement? Property(string name, string? value) =>
        value == null ? null : new("property", new XAttribute("name", name), new XAttribute("value", Legal(value)));

    private static string Seconds(double seconds) => seconds.ToString("0.000", CultureInfo.InvariantCulture);

    // A file's name may hold characters that XML cannot.
    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes()
            .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? "\uFFFD" : rune.ToString()));
}
