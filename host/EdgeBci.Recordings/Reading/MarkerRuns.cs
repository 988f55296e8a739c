using EdgeBci.Recordings.Basics;

namespace EdgeBci.Recordings.Reading;

/// <summary>Makes events of a column of codes, whether they are pulses or a label on every sample.</summary>
/// <param name="scale">The draft's stored samples for each of the column's.</param>
internal sealed class MarkerRuns(Draft draft, double scale = 1)
{
    /// <summary>What most columns hold between events.</summary>
    public const string Zero = "0";

    private readonly Func<long, long> _place = draft.Placement();
    private string _code = "";
    private double _onset;

    /// <summary>Whether 0 is an event like any other.</summary>
    public bool ZeroIsCode { get; init; }

    /// <summary>What parts the codes of a cell that may hold several.</summary>
    public char? Separator { get; init; }

    /// <summary>From this sample on, the column holds this code; none if it is empty.</summary>
    public void Change(long sample, string code)
    {
        double stored = sample * scale;
        double held = Time(stored, (long)Math.Ceiling(stored) - 1) - _onset;
        double duration = held < RecordingEvent.ShortestLabel ? 0 : held;
        if (_code == Zero && !ZeroIsCode)
        {
            Limits.CheckEvents(draft.ZeroLabels.Count);
            draft.ZeroLabels.Add(new RecordingEvent(_onset, duration, Zero));
        }
        else if (_code.Length > 0)
        {
            Array.ForEach(Separator is { } mark ? _code.Split(mark) : [_code], each => draft.AddEvent(_onset, duration, each));
        }

        (_code, _onset) = (code, Time(stored, (long)stored));
    }

    private double Time(double stored, long near) => (_place(near) + (stored - near)) / draft.Rate;
}
