using System.Globalization;

namespace EdgeBci.Device.Hosting.Flight;

/// <summary>Numbered files under a cap on their total size, of which the oldest make room. One thread uses it.</summary>
internal sealed class SegmentFolder(string folder) : IDisposable
{
    private const string Extension = ".ebl";
    private const int TailBytes = 64 << 10;

    private SortedDictionary<int, long>? _lengths;
    private FileStream? _open;
    private int _openNumber;
    private long _total;

    /// <summary>The length of each segment, by its number.</summary>
    public SortedDictionary<int, long> Lengths => _lengths ??= Scan();

    public void StartSegment()
    {
        Dispose();
        Directory.CreateDirectory(folder);
        _openNumber = Lengths.Keys.LastOrDefault() + 1;
        _open = new FileStream(PathOf(_openNumber), FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);
        Lengths[_openNumber] = 0;
    }

    public void Append(ReadOnlySpan<byte> bytes, long cap)
    {
        while (_total + bytes.Length > cap && Lengths.Count > 1)
        {
            DeleteOldest();
        }

        // A write that fails ends its segment: what followed it could not be replayed.
        try
        {
            (_open ?? throw new IOException("No segment is open.")).Write(bytes);
        }
        catch
        {
            Dispose();
            throw;
        }

        Lengths[_openNumber] += bytes.Length;
        _total += bytes.Length;
    }

    /// <summary>Drops the oldest segment, or the end of the only one, which then reads as after a crash.</summary>
    /// <returns>False if nothing was left to drop.</returns>
    public bool Shrink()
    {
        if (Lengths.Count > 1)
        {
            DeleteOldest();
            return true;
        }

        (int number, long length) = Lengths.FirstOrDefault();
        if (length == 0)
        {
            return false;
        }

        Dispose();
        using var file = new FileStream(PathOf(number), FileMode.Open, FileAccess.Write, FileShare.Read, bufferSize: 0);
        file.SetLength(_total = Lengths[number] = Math.Max(0, length - TailBytes));
        return true;
    }

    /// <summary>Makes what was appended outlast a power cut.</summary>
    public void Flush() => _open?.Flush(flushToDisk: true);

    public byte[] Read(int number, int offset, int count)
    {
        using var file = new FileStream(PathOf(number), FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        byte[] bytes = new byte[count];
        file.Position = offset;
        return bytes[..file.ReadAtLeast(bytes, count, throwOnEndOfStream: false)];
    }

    public void Dispose()
    {
        _open?.Dispose();
        _open = null;
    }

    private void DeleteOldest()
    {
        (int oldest, long length) = Lengths.First();
        File.Delete(PathOf(oldest));
        Lengths.Remove(oldest);
        _total -= length;
    }

    private string PathOf(int number) => Path.Combine(folder, number.ToString("D9", CultureInfo.InvariantCulture) + Extension);

    private SortedDictionary<int, long> Scan()
    {
        SortedDictionary<int, long> lengths = [];
        foreach (FileInfo file in Directory.Exists(folder) ? new DirectoryInfo(folder).GetFiles("*" + Extension) : [])
        {
            string stem = Path.GetFileNameWithoutExtension(file.Name);
            if (int.TryParse(stem, NumberStyles.None, CultureInfo.InvariantCulture, out int n))
            {
                lengths[n] = file.Length;
            }
        }

        _total = lengths.Values.Sum();
        return lengths;
    }
}
