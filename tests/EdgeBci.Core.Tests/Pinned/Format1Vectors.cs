namespace EdgeBci.Core.Tests.Pinned;

/// <summary>
/// Release 1 (commit 2210283) trained these models on <see cref="PinnedSignal"/>, and its runtime gave their checksums.
/// Users' models and flight logs rely on the same bits, so the files are never made again.
/// </summary>
internal static class Format1Vectors
{
    private const string Folder = "Format1";

    public static Vector LongDay { get; } = new(Folder, "2ch-125hz", Scripts.LongDay) { Name = "2ch-125hz-long" };

    public static Vector[] All { get; } =
    [
        new(Folder, "2ch-125hz", Scripts.HardDay),
        new(Folder, "2ch-1000hz-notch60", Scripts.HardDay),
        new(Folder, "8ch-250hz", Scripts.HardDay),
        new(Folder, "8ch-250hz-notch50-switch", Scripts.HardDay),
        new(Folder, "8ch-500hz-plain-variances", Scripts.HardDay),
        new(Folder, "8ch-1000hz-three-bands", Scripts.HardDay),
        new(Folder, "19ch-250hz-short-rank", Scripts.HardDay, AverageReference: true),
        new(Folder, "64ch-125hz", Scripts.HardDay),
        LongDay,
    ];
}
