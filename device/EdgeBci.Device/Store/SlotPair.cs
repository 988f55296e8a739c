using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Store;

/// <summary>
/// Two slots that hold the current record and the one before. A write goes to the slot that is not current and is
/// read back before it counts, so a power cut at any moment leaves the old record or the new one.
/// </summary>
internal sealed class SlotPair
{
    public const int ModelSlots = 0;
    public const int SettingsSlots = 2;

    private readonly IStorage _storage;
    private readonly int _firstSlot;
    private int _idle;
    private SlotRecord? _pending;
    private byte[]? _readBack;
    private int _compared;
    private bool _writing;

    public SlotPair(IStorage storage, int firstSlot)
    {
        _storage = storage;
        _firstSlot = firstSlot;
        SlotRecord? first = Load(0);
        SlotRecord? second = Load(1);

        // Compared by their difference, so that the sequence may wrap.
        bool secondIsNewer = second != null && (first == null || second.Sequence - first.Sequence > 0);
        Current = secondIsNewer ? second : first;
        Previous = secondIsNewer ? first : second;
        _idle = secondIsNewer || Current == null ? 0 : 1;

        // Only the first record has no neighbour, and the one that has gone may have been the newer.
        Damaged |= Current != null && Previous == null && Current.Sequence != 1;
    }

    public SlotRecord? Current { get; private set; }

    /// <summary>It outlasts a write that fails, even one that spoils its slot, until the next boot.</summary>
    public SlotRecord? Previous { get; private set; }

    /// <summary>Whether a slot has lost its record: a write was cut short, or the medium is failing.</summary>
    public bool Damaged { get; private set; }

    public void BeginWrite(SlotRecord record)
    {
        record.BeginSeal(Current == null ? 1 : Current.Sequence + 1);
        _pending = record;
        _readBack = null;
        _compared = 0;
        _writing = false;
    }

    /// <summary>Carries the write on by about this many bytes of work.</summary>
    public Progress Step(int budget)
    {
        SlotRecord record = _pending!;
        if (!_writing)
        {
            if (record.Seal(budget))
            {
                _writing = true;
                _storage.BeginWrite(_firstSlot + _idle, record.Bytes);
            }

            return Progress.Working;
        }

        if (_readBack == null)
        {
            Progress written = _storage.Poll();
            if (written != Progress.Done)
            {
                return written == Progress.Failed ? Fail() : written;
            }

            _readBack = _storage.Read(_firstSlot + _idle);
        }

        return Verify(record, budget);
    }

    private Progress Verify(SlotRecord record, int budget)
    {
        byte[] expected = record.Bytes;
        byte[]? actual = _readBack;
        if (actual == null || actual.Length < expected.Length)
        {
            return Fail();
        }

        int end = expected.Length - _compared < budget ? expected.Length : _compared + budget;
        for (; _compared < end; _compared++)
        {
            if (actual[_compared] != expected[_compared])
            {
                return Fail();
            }
        }

        if (end < expected.Length)
        {
            return Progress.Working;
        }

        Previous = Current;
        Current = record;
        Damaged = false;
        _idle = 1 - _idle;
        _readBack = null;
        return Progress.Done;
    }

    private Progress Fail()
    {
        Damaged |= Load(_idle) == null && Previous != null;
        _readBack = null;
        return Progress.Failed;
    }

    private SlotRecord? Load(int index)
    {
        byte[]? bytes = _storage.Read(_firstSlot + index);
        SlotRecord? record = bytes == null ? null : SlotRecord.Parse(bytes);
        Damaged |= bytes != null && record == null;
        return record;
    }
}
