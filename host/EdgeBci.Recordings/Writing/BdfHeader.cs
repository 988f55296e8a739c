using System.Globalization;
using System.Text;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Formats.Edf;

namespace EdgeBci.Recordings.Writing;

/// <summary>The header of a BDF+ file that we write, and the length of its records.</summary>
internal static class BdfHeader
{
    public const int RecordCountOffset = 236;

    // EDFlib, and so pyedflib, refuses larger records.
    private const int MostRecordBytes = 8 << 20;

    /// <summary>A record whose duration in eight characters gives the rate as nearly as possible.</summary>
    public static (int Samples, decimal Seconds) ChooseRecord(BdfLayout layout)
    {
        int most = (int)Math.Clamp(layout.Rate * layout.LongestRecord, 1, MostRecordBytes / 3 / layout.Signals.Count);
        decimal Seconds(int samples) => decimal.Parse(Number(samples / layout.Rate), CultureInfo.InvariantCulture);
        double Error(int samples) => Math.Round(Math.Abs(((double)Seconds(samples) * layout.Rate / samples) - 1), 12);

        // Readers divide in floating point, where 173 / 0.692 is a hair over 250.
        bool Inexact(int samples) => samples / (double)Seconds(samples) != layout.Rate;
        bool Padded(int samples) => layout.TotalSamples % samples != 0 || samples * 50 < most;
        int best = Inexact(most) || (Padded(most) && layout.TotalSamples != null)
            ? Enumerable.Range(1, most).MinBy(samples => (Error(samples), Inexact(samples), Padded(samples), -samples))
            : most;
        return (best, Seconds(best));
    }

    public static byte[] Build(BdfLayout layout, int perRecord, decimal recordSeconds, int annotationBytes)
    {
        IEnumerable<BdfSignal> flags = Enumerable.Range(1, layout.KeepFlags ? FrameFlags.Words(layout.Signals.Count) : 0)
            .Select(word => new BdfSignal($"{FrameFlags.LabelPrefix}{word}", "", BdfSignal.Lowest, BdfSignal.Highest));
        BdfSignal[] signals = [.. layout.Signals, .. flags, new("BDF Annotations", "", -1, 1)];
        DateTime? start = layout.Start is { Year: >= 1985 and <= 2084 } ? layout.Start : null;
        string Date(string format) => (start ?? new DateTime(1985, 1, 1)).ToString(format, CultureInfo.InvariantCulture);

        var text = new StringBuilder();
        void Field(int size, string value) => text.Append(Ascii(value).PadRight(size), 0, size);
        void Fields(int size, Func<BdfSignal, string> value) => Array.ForEach(signals, signal => Field(size, value(signal)));
        Field(8, " BIOSEMI");
        Field(80, "X X X X");
        string day = start == null ? "X" : Date("dd-MMM-yyyy").ToUpperInvariant();
        Field(80, $"Startdate {day} X {(layout.Converted ? "convert" : "X")} {EdfHeader.OwnEquipment}");
        Field(16, Date("dd.MM.yyHH.mm.ss"));
        Field(8, Number((signals.Length + 1) * EdfHeader.BlockBytes));
        Field(44, "BDF+C");
        Field(8, "-1");
        Field(8, Number((double)recordSeconds));
        Field(4, Number(signals.Length));
        Fields(16, signal => signal.Label);
        Fields(80, _ => "");
        Fields(8, signal => signal.Unit);
        Fields(8, signal => Number(signal.Minimum));
        Fields(8, signal => Number(signal.Maximum));
        Fields(8, _ => Number(BdfSignal.Lowest));
        Fields(8, _ => Number(BdfSignal.Highest));
        Fields(80, _ => "");
        Fields(8, signal => Number(ReferenceEquals(signal, signals[^1]) ? annotationBytes / 3 : perRecord));
        Fields(32, _ => "");
        byte[] header = Encoding.ASCII.GetBytes(text.ToString());
        header[0] = 0xFF;
        return header;
    }

    /// <summary>The number with as many decimals as eight characters hold.</summary>
    public static string Number(double value) => Enumerable.Range(0, 7)
        .Select(fewer => value.ToString($"0.{new string('#', 6 - fewer)}", CultureInfo.InvariantCulture))
        .First(text => text.Length <= 8);

    private static string Ascii(string text) =>
        string.Concat(text.Select(c => c is '\u00B5' or '\u03BC' ? 'u' : c is >= ' ' and <= '~' ? c : '_'));
}
