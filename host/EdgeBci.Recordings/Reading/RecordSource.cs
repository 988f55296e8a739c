using System.Buffers;
using Microsoft.Win32.SafeHandles;

namespace EdgeBci.Recordings.Reading;

/// <summary>
/// A file of equal records, each with some samples of one signal after another: EDF, BDF, GDF, and (with one sample
/// a record) any multiplexed file. Every signal is read at its own rate.
/// </summary>
internal sealed class RecordSource : ISampleSource
{
    private const int BufferBytes = 1 << 18;

    private readonly string _path;
    private readonly long _dataStart;
    private readonly (SampleType Type, int PerRecord)[] _signals;
    private readonly long[] _offsets;

    public RecordSource(string path, long dataStart, IEnumerable<(SampleType Type, int PerRecord)> signals)
    {
        (_path, _dataStart, _signals) = (path, dataStart, [.. signals]);
        _offsets = new long[_signals.Length];
        long bytes = 0;
        for (int slot = 0; slot < _signals.Length; slot++)
        {
            _offsets[slot] = bytes;
            bytes += (long)_signals[slot].PerRecord * _signals[slot].Type.Size();
        }

        RecordBytes = bytes > 0
            ? bytes
            : throw new InputException($"Its header claims records of {bytes} bytes, so it is damaged. Export it again.");
    }

    public long RecordBytes { get; }

    public int PerRecord(int slot) => _signals[slot].PerRecord;

    /// <summary>The slots must all have the same number of samples in a record.</summary>
    public void Read(int[] slots, long start, int count, double[][] into, int at)
    {
        int per = PerRecord(slots[0]);
        using SafeFileHandle file = InputFile.OpenHandle(_path);
        if (RecordBytes > BufferBytes)
        {
            ReadSignalBySignal(file, slots, start, count, into, at);
            return;
        }

        byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        for (int done = 0; done < count;)
        {
            (long first, long skip) = Math.DivRem(start + done, per);
            int records = (int)Math.Min(BufferBytes / RecordBytes, (skip + count - done + per - 1) / per);
            int length = (int)Math.Min(count - done, ((long)records * per) - skip);
            file.Fill(_dataStart + (first * RecordBytes), buffer.AsSpan(0, records * (int)RecordBytes));
            for (int i = 0; i < slots.Length; i++)
            {
                Decode(buffer, slots[i], (int)skip, into[i].AsSpan(at + done, length));
            }

            done += length;
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Gives one signal's bytes in each record in turn, in an array that is reused.</summary>
    public IEnumerable<byte[]> BytesOf(int slot, long records)
    {
        using FileStream stream = InputFile.Open(_path);
        byte[] bytes = stream.Bytes(_dataStart, (long)PerRecord(slot) * _signals[slot].Type.Size(), "annotation signal");
        for (long record = 0; record < records; record++)
        {
            stream.Position = _dataStart + (record * RecordBytes) + _offsets[slot];
            stream.ReadExactly(bytes);
            yield return bytes;
        }
    }

    private void Decode(ReadOnlySpan<byte> records, int slot, int skip, Span<double> into)
    {
        (SampleType type, int per) = _signals[slot];
        if (per == 1)
        {
            type.Decode(records[(int)_offsets[slot]..], (int)RecordBytes, into);
            return;
        }

        for (int from = (int)_offsets[slot]; !into.IsEmpty; from += (int)RecordBytes, skip = 0)
        {
            int length = Math.Min(per - skip, into.Length);
            type.Decode(records[(from + (skip * type.Size()))..], type.Size(), into[..length]);
            into = into[length..];
        }
    }

    // A record may be the whole file, so only the bytes asked for are read.
    private void ReadSignalBySignal(SafeFileHandle file, int[] slots, long start, int count, double[][] into, int at)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferBytes);
        for (int i = 0; i < slots.Length; i++)
        {
            (SampleType type, int per) = _signals[slots[i]];
            for (int done = 0; done < count;)
            {
                (long record, long skip) = Math.DivRem(start + done, per);
                int length = (int)Math.Min(Math.Min(count - done, per - skip), BufferBytes / type.Size());
                long offset = _dataStart + (record * RecordBytes) + _offsets[slots[i]] + (skip * type.Size());
                file.Fill(offset, buffer.AsSpan(0, length * type.Size()));
                type.Decode(buffer, type.Size(), into[i].AsSpan(at + done, length));
                done += length;
            }
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }
}
