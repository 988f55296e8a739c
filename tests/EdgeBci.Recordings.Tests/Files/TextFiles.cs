using static System.FormattableString;

namespace EdgeBci.Recordings.Tests.Files;

/// <summary>A take as the lines of each kind of text file.</summary>
internal static class TextFiles
{
    private const double Epoch = 1_557_936_053;

    public static string[] Csv(Take take) =>
    [
        $"time,{string.Join(',', take.Names)},marker",
        .. Rows(take, n => Invariant($"{n / take.Rate:0.0#####},{Eeg(take, n, ",", take.Names.Length)},{take.CodeAt(n):#}")),
    ];

    /// <summary>Version 6, with stamps that come in bursts of half a second.</summary>
    public static string[] OpenBci(Take take) =>
    [
        "%OpenBCI Raw EXG Data", "%Number of channels = 8", Invariant($"%Sample Rate = {take.Rate} Hz"),
            "%Board = OpenBCI_GUI$BoardCytonSerial",
        $"Sample Index, {string.Concat(Enumerable.Range(0, 8).Select(c => $"EXG Channel {c}, "))}"
            + $"{string.Concat(Enumerable.Repeat("Other, ", 13))}Timestamp, Other, Timestamp (Formatted)",
        .. Rows(take, n => Invariant($"{n % 256}.0, {Eeg(take, n, ", ", 8)}, {string.Concat(Enumerable.Repeat("0.0, ", 13))}")
            + Invariant($"{Burst(take, n):0.0###########E0}, {take.CodeAt(n)}.0, ")
            + Invariant($"{DateTime.UnixEpoch.AddSeconds(Burst(take, n)):yyyy-MM-dd HH:mm:ss.fff}")),
    ];

    public static string[] BrainFlow(Take take) =>
    [
        .. Rows(
            take, n => Invariant($"{n % 256:F6}\t{Eeg(take, n, "\t", 8)}\t{string.Concat(Enumerable.Repeat("0.000000\t", 13))}")
            + Invariant($"{Burst(take, n):F6}\t{take.CodeAt(n):F6}")),
    ];

    private static double Burst(Take take, int n) => Epoch + (Math.Floor((n / take.Rate * 2) + 1) / 2);

    private static IEnumerable<string> Rows(Take take, Func<int, string> row) => Enumerable.Range(0, take.Samples).Select(row);

    private static string Eeg(Take take, int n, string separator, int columns) =>
        string.Join(separator,
            Enumerable.Range(0, columns).Select(c => Invariant($"{(c < take.Names.Length ? take.Microvolts(c, n) : 0):F1}")));
}
