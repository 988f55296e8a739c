using EdgeBci.Core.Bytes;

namespace EdgeBci.Core;

/// <summary>Controls that wait for their sample, in order of sample and then of arrival.</summary>
internal sealed class ControlQueue
{
    private const int Capacity = 8;

    /// <summary>The sample of the first control, or <see cref="long.MaxValue"/>.</summary>
    public long Due = long.MaxValue;

    private readonly long[] _samples = new long[Capacity];
    private readonly int[] _kinds = new int[Capacity];
    private readonly int[] _values = new int[Capacity];
    private int _count;

    // The first control is kept last, so that taking it moves nothing.
    public ControlKind Kind => (ControlKind)_kinds[_count - 1];

    public int Value => _values[_count - 1];

    private long First => _count == 0 ? long.MaxValue : _samples[_count - 1];

    public bool Add(ControlKind kind, int value, long sample)
    {
        if (_count == Capacity)
        {
            return false;
        }

        int at = _count++;
        for (; at > 0 && _samples[at - 1] <= sample; at--)
        {
            _samples[at] = _samples[at - 1];
            _kinds[at] = _kinds[at - 1];
            _values[at] = _values[at - 1];
        }

        _samples[at] = sample;
        _kinds[at] = (int)kind;
        _values[at] = value;
        Due = First;
        return true;
    }

    public void RemoveFirst()
    {
        _count--;
        Due = First;
    }

    public void Transfer(StateCodec codec)
    {
        codec.Long(Due);
        _count = codec.Within(_count, Capacity + 1);
        codec.Longs(_samples);
        codec.Ints(_kinds);
        codec.Ints(_values);
        Due = First;
    }
}
