using System.Text;
using EdgeBci.Core;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Formats.Edf;
using EdgeBci.Recordings.Outputs;

namespace EdgeBci.Recordings.Writing;

/// <summary>
/// Writes BDF+ as the samples come. Each record, of at most a second, is flushed and then counted in the header, so the
/// file opens after a kill. Lost samples repeat the last value under a gap annotation, since pyedflib refuses BDF+D.
/// One thread at a time.
/// </summary>
internal sealed class BdfWriter : IDisposable
{
    private readonly Stream _stream;
    private readonly bool _ownsStream;
    private readonly BdfLayout _layout;
    private readonly int _perRecord;
    private readonly decimal _recordSeconds;
    private readonly int _annotationBytes;
    private readonly byte[] _record;
    private readonly int[] _steps;
    private readonly AnnotationQueue _annotations = new();
    private long _records;
    private int _filled;
    private long _gapStart = -1;
    private bool _closed;

    /// <summary>Writes to a seekable stream, from its start. The stream stays open unless it is owned.</summary>
    public BdfWriter(Stream stream, BdfLayout layout, bool ownsStream = false)
    {
        (_stream, _layout, _ownsStream) = (stream, layout, ownsStream);
        (_perRecord, _recordSeconds) = BdfHeader.ChooseRecord(layout);
        _annotationBytes = (layout.AnnotationBytes + AnnotationQueue.ReservedBytes + 2) / 3 * 3;
        _steps = new int[layout.Signals.Count + (layout.KeepFlags ? FrameFlags.Words(layout.Signals.Count) : 0)];
        _record = new byte[(_steps.Length * _perRecord * 3) + _annotationBytes];
        stream.Write(BdfHeader.Build(layout, _perRecord, _recordSeconds, _annotationBytes));
        stream.Flush();
    }

    /// <summary>The samples written so far, lost ones included.</summary>
    public long Samples { get; private set; }

    private double Rate => _perRecord / (double)_recordSeconds;

    /// <summary>
    /// Creates or replaces a file at once, for a live recording. Otherwise write through <see cref="OutputFile"/>.
    /// </summary>
    public static BdfWriter Create(string path, BdfLayout layout)
    {
        OutputFile.Check([new(path, OutputKind.OwnBdf)], []);
        try
        {
            return new BdfWriter(
                new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.Read), layout, ownsStream: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write {path}: {error.Message} Choose a place that you can write to.", error);
        }
    }

    /// <summary>One frame, which may be a gap. A railed count beyond the file's range is stored at its end.</summary>
    public void Write(Frame frame)
    {
        for (int word = _layout.Signals.Count; word < _steps.Length; word++)
        {
            _steps[word] = FrameFlags.Pack(frame, word - _layout.Signals.Count);
        }

        if ((frame.Marks & FrameMarks.Gap) != 0)
        {
            WriteGap(1);
        }
        else
        {
            Write(frame.Counts);
        }
    }

    /// <summary>One sample of every signal, in counts at the scale of gain 24.</summary>
    public void Write(ReadOnlySpan<int> counts)
    {
        for (int c = 0; c < _layout.Signals.Count; c++)
        {
            _steps[c] = _layout.Signals[c].ToStep(counts[c] * Frame.MicrovoltsPerCount);
        }

        EndGap();
        Append();
    }

    /// <summary>One sample of every signal, in its unit. A signal whose value is NaN keeps its last.</summary>
    public void WriteValues(ReadOnlySpan<double> values, bool lost)
    {
        for (int c = 0; c < _layout.Signals.Count; c++)
        {
            _steps[c] = double.IsNaN(values[c]) ? _steps[c] : _layout.Signals[c].ToStep(values[c]);
        }

        if (lost)
        {
            WriteGap(1);
        }
        else
        {
            EndGap();
            Append();
        }
    }

    public void WriteGap(long samples)
    {
        for (long i = 0; i < samples; i++)
        {
            _gapStart = _gapStart < 0 ? Samples : _gapStart;
            Append();
        }
    }

    /// <summary>Adds an event at any time, past or future, in seconds from the first sample.</summary>
    public void Annotate(double onset, double duration, string text)
    {
        byte[] annotation = AnnotationQueue.Encode(onset, duration, text);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(annotation.Length, _layout.AnnotationBytes, nameof(text));
        _annotations.Add(annotation);
    }

    /// <summary>Pads the last record, and adds more if annotations still wait. Our reader drops the padding.</summary>
    public void Dispose()
    {
        if (_closed)
        {
            return;
        }

        _closed = true;
        using Stream? owned = _ownsStream ? _stream : null;
        EndGap();
        while (_filled > 0 || !_annotations.IsEmpty)
        {
            while (_filled < _perRecord)
            {
                Store();
            }

            WriteRecord(padded: true);
        }
    }

    private void Append()
    {
        ObjectDisposedException.ThrowIf(_closed, this);

        Store();
        Samples++;
        if (_filled == _perRecord)
        {
            EndGap();
            WriteRecord(padded: false);
        }
    }

    private void Store()
    {
        for (int c = 0, at = _filled * 3; c < _steps.Length; c++, at += _perRecord * 3)
        {
            (_record[at], _record[at + 1], _record[at + 2]) = ((byte)_steps[c], (byte)(_steps[c] >> 8), (byte)(_steps[c] >> 16));
        }

        _filled++;
    }

    private void EndGap()
    {
        if (_gapStart >= 0)
        {
            Annotate(_gapStart / Rate, (Samples - _gapStart) / Rate, Annotations.GapText);
            _gapStart = -1;
        }
    }

    private void WriteRecord(bool padded)
    {
        _filled = 0;
        Span<byte> rest = _annotations.Fill(_record.AsSpan(_record.Length - _annotationBytes), _records++ * _recordSeconds);
        if (padded && _annotations.IsEmpty)
        {
            AnnotationQueue.Encode(Samples / Rate, ((_records * _perRecord) - Samples) / Rate, Annotations.PaddingText)
                .CopyTo(rest);
        }

        _stream.Write(_record);
        long end = _stream.Position;
        _stream.Position = BdfHeader.RecordCountOffset;
        _stream.Write(Encoding.ASCII.GetBytes(BdfHeader.Number(_records).PadRight(8)));
        _stream.Position = end;
        _stream.Flush();
    }
}
