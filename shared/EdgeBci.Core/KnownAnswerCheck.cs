using EdgeBci.Core.Bytes;

namespace EdgeBci.Core;

/// <summary>
/// Runs a model on seeded noise, through updates of the whitener, and compares the CRC of its decisions with the trainer's.
/// A platform whose arithmetic differs in one bit fails.
/// </summary>
internal abstract class KnownAnswerCheck(Model model, int hops)
{
    private const int RecordBytes = 64;

    private readonly Runtime _runtime = Runtime.For(model);
    private readonly ByteWriter _record = new(new byte[RecordBytes]);
    private int _hopsLeft = hops;

    /// <summary>The CRC-32 of the decisions so far.</summary>
    public int Answer { get; private set; }

    /// <summary>False until the check has finished, and for a model that carries no answer.</summary>
    public bool Passed => _hopsLeft == 0 && model.HasKnownAnswer && Answer == model.KnownAnswer;

    /// <summary>The whole check at once, for a caller that has no sampling to keep up.</summary>
    public static KnownAnswerCheck Run(Model model)
    {
        KnownAnswerCheck check = model.NewKnownAnswerCheck();
        while (!check.Step())
        {
        }

        return check;
    }

    /// <summary>Runs one frame. True once the check has finished.</summary>
    public bool Step()
    {
        if (_hopsLeft > 0 && _runtime.Push(NextFrame()))
        {
            _record.Position = 0;
            Record(_runtime.Decision, _record);
            Answer = Crc32.Append(Answer, _record.Buffer, 0, _record.Position);
            _hopsLeft--;
        }

        return _hopsLeft == 0;
    }

    protected abstract Frame NextFrame();

    /// <summary>Writes the part of a decision that the answer covers.</summary>
    protected abstract void Record(Decision decision, ByteWriter record);
}
