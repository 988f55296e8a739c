using System.Text;
using static System.FormattableString;

namespace EdgeBci.Recordings.Tests.Files;

/// <summary>Writes EDF and BDF from the format's tables, with any field open to abuse. Records last a second.</summary>
internal sealed class EdfFile(bool bdf = false)
{
    public List<Signal> Signals { get; } = [];

    public string Kind { get; set; } = "";

    public string? RecordCount { get; set; }

    private int Width => bdf ? 3 : 2;

    public static EdfFile Of(Take take, bool bdf = false, bool annotated = true)
    {
        var file = new EdfFile(bdf) { Kind = annotated ? (bdf ? "BDF+C" : "EDF+C") : "" };
        int rate = (int)take.Rate;
        file.Signals.AddRange(
            take.Names.Select((name, c) => new Signal($"EEG {name}", rate, [.. take.Steps[c].Select(step => (int)step)])));
        if (annotated)
        {
            file.Annotate(
                [.. Enumerable.Range(0, take.Samples / rate).Select(record => $"+{record}\u0014\u0014\0" + string.Concat(
                take.Events.Where(e => e.Sample / rate == record)
                    .Select(e => Invariant($"+{e.Sample / take.Rate}\u0014{e.Code}\u0014\0"))))]);
        }
        else
        {
            // BioSemi sets bits above the code, and holds a code for several samples.
            int[] status =
                [.. Enumerable.Range(0, take.Samples).Select(n => (bdf ? 0x980000 : 0) | take.CodeAt(n) | take.CodeAt(n - 1))];
            file.Signals.Add(new Signal("Status", rate, status) { Unit = "", Range = ["-32768", "32767", "-32768", "32767"] });
        }

        return file;
    }

    /// <summary>Adds an annotation signal with this text in each record.</summary>
    public EdfFile Annotate(params string[] records)
    {
        const int PerRecord = 40;
        int[] words = [.. records.SelectMany(text => Encoding.UTF8.GetBytes(text).Concat(new byte[PerRecord * Width])
            .Take(PerRecord * Width).Chunk(Width).Select(word => word.Select((value, i) => value << (8 * i)).Sum()))];
        Signals.Add(new Signal(bdf ? "BDF Annotations" : "EDF Annotations", PerRecord, words) { Unit = "" });
        return this;
    }

    public byte[] ToBytes()
    {
        int records = Signals[0].Values.Length / Signals[0].PerRecord;
        string Each(int size, Func<Signal, string> field) =>
            string.Concat(Signals.Select(signal => field(signal).PadRight(size)));
        string header = $"{(bdf ? "\u00FFBIOSEMI" : "0"),-8}{"X X X X",-80}{"Startdate X X X X",-80}02.03.2104.05.06"
            + $"{256 * (Signals.Count + 1),-8}{Kind,-44}{RecordCount ?? $"{records}",-8}{1,-8}{Signals.Count,-4}"
            + Each(16, s => s.Label) + Each(80, _ => "") + Each(8, s => s.Unit)
            + string.Concat(Enumerable.Range(0, 4).Select(i => Each(8, s => s.Range[i])))
            + Each(80, _ => "") + Each(8, s => $"{s.PerRecord}") + Each(32, _ => "");
        IEnumerable<byte> data = Enumerable.Range(0, records).SelectMany(record => Signals.SelectMany(signal =>
            signal.Values.Skip(record * signal.PerRecord).Take(signal.PerRecord)
                .SelectMany(value => BitConverter.GetBytes(value)[..Width])));
        return [.. Encoding.Latin1.GetBytes(header), .. data];
    }

    internal sealed record Signal(string Label, int PerRecord, int[] Values)
    {
        public string Unit { get; init; } = "uV";

        /// <summary>Physical minimum and maximum, then digital.</summary>
        public string[] Range { get; init; } = ["-3276.8", "3276.7", "-32768", "32767"];
    }
}
