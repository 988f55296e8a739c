namespace EdgeBci.Recordings.Reading;

/// <summary>Makes events of a column of codes, whether they are pulses or a label on every sample.</summary>
/// <param name="scale">The draft's stored samples for each of the column's.</param>
internal sealed class MarkerRuns(Draft draft, double scale = 1)
{
    // A code that is held for less is a pulse, and says nothing of how long the task lasts.
    private const double ShortestLabel = 0.5;

    private readonly Func<long, long> _place = draft.Placement();
    private string? _code;
    private double _onset;

    /// <summary>From this sample on, the column holds this code, or none.</summary>
    public void Change(long sample, string? code)
    {
        double stored = sample * scale;
        double held = Time(stored, (long)Math.Ceiling(stored) - 1) - _onset;
        if (_code != null)
        {
            draft.AddEvent(_onset, held < ShortestLabel ? 0 : held, _code);
        }
        else if (held >= ShortestLabel)
        {
            draft.ZeroLabels.Add(new RecordingEvent(_onset, held, "0"));
        }

        (_code, _onset) = (code, Time(stored, (long)stored));
    }

    private double Time(double stored, long near) => (_place(near) + (stored - near)) / draft.Rate;
}
