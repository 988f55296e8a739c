namespace EdgeBci.Core.Bytes;

/// <summary>Saves, restores or measures state. Each part lists its fields once, so the three can never disagree.</summary>
internal sealed class StateCodec
{
    private ByteWriter? _writer;
    private ByteReader? _reader;

    /// <summary>Bytes passed since <see cref="Begin"/>.</summary>
    public int Bytes { get; private set; }

    /// <summary>With a writer it saves, with a reader it restores, and with neither it only counts.</summary>
    public void Begin(ByteWriter? writer, ByteReader? reader)
    {
        _writer = writer;
        _reader = reader;
        Bytes = 0;
    }

    public int Int(int value)
    {
        Bytes += 4;
        _writer?.Int32(value);
        return _reader == null ? value : _reader.Int32();
    }

    public long Long(long value)
    {
        Bytes += 8;
        _writer?.Int64(value);
        return _reader == null ? value : _reader.Int64();
    }

    /// <summary>For an index: whatever was saved, what is restored lies from 0 up to <paramref name="end"/>, exclusive.</summary>
    public int Within(int value, int end)
    {
        value = Int(value);
        return value >= 0 && value < end ? value : 0;
    }

    /// <summary>For a divisor or a count: whatever was saved, what is restored lies from least to most.</summary>
    public long Between(long value, long least, long most)
    {
        value = Long(value);
        return _reader == null ? value : value < least ? least : value > most ? most : value;
    }

    public bool Bool(bool value) => Int(value ? 1 : 0) != 0;

    public void Ints(int[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Int(values[i]);
        }
    }

    public void Longs(long[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Long(values[i]);
        }
    }

    /// <summary>For values that are held within 32 bits.</summary>
    public void Narrow(long[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Int((int)values[i]);
        }
    }

    /// <summary>For values that are held within 32 bits.</summary>
    public void Narrow(long[][] matrix)
    {
        foreach (long[] row in matrix)
        {
            Narrow(row);
        }
    }
}
