using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using EdgeBci.Client;

namespace EdgeBci.Link.Checks;

/// <summary>One thing that a hardware-in-the-loop run checked.</summary>
/// <param name="Failure">Null if it passed.</param>
internal sealed record HilCase(string Name, TimeSpan Time, string? Failure)
{
    public long Frames { get; init; }

    public long Decisions { get; init; }

    public long Mismatches { get; init; }
}

/// <summary>The outcome of a hardware-in-the-loop run.</summary>
internal sealed record HilReport(DeviceInfo Device, IReadOnlyList<HilCase> Cases)
{
    public long Frames => Cases.Sum(each => each.Frames);

    public long Decisions => Cases.Sum(each => each.Decisions);

    public long Mismatches => Cases.Sum(each => each.Mismatches);

    public bool Passed => Cases.All(each => each.Failure == null);

    /// <summary>The same run, with one more case that fails on a simulated device.</summary>
    public HilReport RequiringHardware() => this with
    {
        Cases = [.. Cases, new HilCase("real hardware", TimeSpan.Zero, Device.Simulated ? "the device is simulated" : null)],
    };

    public void WriteJUnit(Stream stream)
    {
        XAttribute[] Totals() =>
        [
            new("name", "edgebci hil"),
            new("tests", Cases.Count),
            new("failures", Cases.Count(each => each.Failure != null)),
            new("errors", 0),
            new("time", Seconds(Cases.Sum(each => each.Time.TotalSeconds))),
        ];

        var properties = new XElement(
            "properties",
            Property("board", Device.Board),
            Property("firmware", Device.Firmware),
            Property("simulated", Device.Simulated ? "true" : "false"));
        new XDocument(
            new XElement("testsuites", Totals(), new XElement("testsuite", Totals(), properties, Cases.Select(TestCase))))
            .Save(stream);
    }

    private static XElement TestCase(HilCase each) => new(
        "testcase",
        new XAttribute("classname", "edgebci.hil"),
        new XAttribute("name", Legal(each.Name)),
        new XAttribute("time", Seconds(each.Time.TotalSeconds)),
        each.Failure == null ? null : new XElement("failure", new XAttribute("message", Legal(each.Failure))),
        new XElement("system-out", $"{each.Frames} frames, {each.Decisions} decisions, {each.Mismatches} mismatches"));

    private static XElement Property(string name, string value) =>
        new("property", new XAttribute("name", name), new XAttribute("value", Legal(value)));

    private static string Seconds(double seconds) => seconds.ToString("0.000", CultureInfo.InvariantCulture);

    // A file's name may hold characters that XML cannot.
    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes()
            .Select(rune => rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? "\uFFFD" : rune.ToString()));
}
