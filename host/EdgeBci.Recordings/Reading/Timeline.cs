using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Reading;

/// <summary>Lays a file's stored samples on a time axis where every gap takes its time.</summary>
internal sealed class Timeline
{
    private readonly List<long> _pieceStarts = [0];
    private readonly List<(long Stored, long Length)> _pieces = [];
    private readonly List<Gap> _gaps = [];
    private readonly long[] _gapEnds;

    public Timeline(Draft draft)
    {
        Limits.CheckEvents(draft.Skips.Count + draft.Blanks.Count);
        List<Gap> gaps = [.. draft.Blanks];
        (long stored, long lost) = (0, 0);
        foreach (Gap skip in draft.Skips.Where(skip => skip.Length > 0 && skip.Start < draft.StoredSamples))
        {
            if (skip.Length > Limits.LostSamples - lost)
            {
                throw new InputException($"Its gaps come to over {Limits.LostSamples} samples. Check its times, or split it.");
            }

            _pieces.Add((stored, skip.Start - stored));
            gaps.Add(new Gap(skip.Start + lost, skip.Length));
            (stored, lost) = (skip.Start, lost + skip.Length);
            _pieceStarts.Add(stored + lost);
        }

        _pieces.Add((stored, draft.StoredSamples - stored));
        Samples = draft.StoredSamples + lost;
        if (draft.StoredSamples <= 0)
        {
            throw new InputException("It holds no samples. Check that the recording was started, and that the copy is whole.");
        }

        Merge(gaps);
        _gapEnds = [.. _gaps.Select(gap => gap.End)];
    }

    public long Samples { get; }

    public IReadOnlyList<Gap> Gaps => _gaps;

    public void Read(ISampleSource source, int[] slots, long start, int count, double[][] into)
    {
        long end = start + count;
        for (int p = Sorted.CountUpTo(_pieceStarts, start) - 1; p < _pieces.Count && _pieceStarts[p] < end; p++)
        {
            (long from, long to) = (Math.Max(start, _pieceStarts[p]), Math.Min(end, _pieceStarts[p] + _pieces[p].Length));
            if (from < to)
            {
                source.Read(slots, _pieces[p].Stored + from - _pieceStarts[p], (int)(to - from), into, (int)(from - start));
            }
        }

        for (int g = Sorted.CountUpTo(_gapEnds, start); g < _gaps.Count && _gaps[g].Start < end; g++)
        {
            (long from, long to) = (Math.Max(start, _gaps[g].Start), Math.Min(end, _gaps[g].End));
            for (int i = 0; i < slots.Length; i++)
            {
                into[i].AsSpan((int)(from - start), (int)(to - from)).Fill(double.NaN);
            }
        }
    }

    private void Merge(List<Gap> gaps)
    {
        foreach (Gap gap in gaps.OrderBy(gap => gap.Start))
        {
            (long start, long end) = (Math.Max(gap.Start, 0), Math.Min(gap.End, Samples));
            if (start >= end)
            {
                continue;
            }

            if (_gaps.Count > 0 && start <= _gaps[^1].End)
            {
                _gaps[^1] = _gaps[^1] with { Length = Math.Max(end, _gaps[^1].End) - _gaps[^1].Start };
            }
            else
            {
                _gaps.Add(new Gap(start, end - start));
            }
        }
    }
}
