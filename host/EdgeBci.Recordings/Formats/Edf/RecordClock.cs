using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;

namespace EdgeBci.Recordings.Formats.Edf;

/// <summary>Follows the start times of EDF+ records, which alone reveal the gaps between them.</summary>
internal sealed class RecordClock(Draft draft, long perRecord, bool discontinuous)
{
    private long _stored;
    private long _lost;

    /// <summary>The file's time at the first sample.</summary>
    public double Origin { get; private set; }

    public void Next(double? start)
    {
        if (_stored == 0)
        {
            Origin = start ?? 0;
        }
        else if (start is { } time)
        {
            double late = Math.Round((time - Origin) * draft.Rate) - _stored - _lost;

            // In a file that calls itself continuous, small differences are only the rounding of its times.
            if (late >= (discontinuous ? 1 : Math.Max(2, perRecord / 2)))
            {
                Limits.CheckLength(time - Origin);
                Limits.CheckEvents(draft.Skips.Count + 1);
                draft.Skips.Add(new Gap(_stored, (long)late));
                _lost += (long)late;
            }
            else if (discontinuous && late <= -Math.Max(2, perRecord / 2))
            {
                throw new InputException(
                    $"Record {(_stored / perRecord) + 1} starts at {Numbers.Show(time)} s, before the last one ended, "
                    + "so its events cannot be placed. Export it again.");
            }
        }

        _stored += perRecord;
    }
}
