using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Conformance;

/// <summary>The CRC-32 of everything that one part of the program has produced.</summary>
internal sealed class Digest
{
    private readonly ByteWriter _scratch = new(new byte[128]);

    public int Value { get; private set; }

    public int Bytes { get; private set; }

    public string Text
    {
        get
        {
            char[] digits = new char[8];
            for (int i = 0; i < digits.Length; i++)
            {
                digits[i] = "0123456789abcdef"[(Value >> (28 - (4 * i))) & 15];
            }

            return new string(digits);
        }
    }

    public void Add(byte[] bytes, int offset, int count)
    {
        Value = Crc32.Append(Value, bytes, offset, count);
        Bytes += count;
    }

    public void Add(long value)
    {
        _scratch.Int64(value);
        Flush();
    }

    public void Add(int[] values)
    {
        foreach (int value in values)
        {
            _scratch.Int32(value);
        }

        Flush();
    }

    public void Add(Decision decision)
    {
        DecisionCodec.Write(decision, _scratch);
        Flush();
    }

    private void Flush()
    {
        Add(_scratch.Buffer, 0, _scratch.Position);
        _scratch.Position = 0;
    }
}
