using EdgeBci.Models.Design;
using EdgeBci.Recordings.Events;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Sessions;

namespace EdgeBci.Training.Fitting;

/// <summary>Says of each window of one run, in order of time, whether it is task or rest.</summary>
/// <param name="restClass">Its cues are rest.</param>
internal sealed class TaskWindows(Run run, Interval interval, int? restClass)
{
    public const int Rest = 0, Task = 1;

    private readonly Cue[] _cues = [.. run.Cues.Where(cue => cue.Label != restClass)];
    private int _passed;

    /// <summary>
    /// <see cref="Task"/> inside a trial's interval, <see cref="Rest"/> outside every task period, and null at the edges between.
    /// For format 2 a run with no cues is null throughout: it sets the thresholds, so nothing may be fitted to it.
    /// So is a trial that its file rejects or that was taken back, since the wearer may have done anything.
    /// </summary>
    /// <param name="hop">The window's last.</param>
    public int? LabelOf(int hop)
    {
        if (run.IsWithdrawn(hop))
        {
            return null;
        }

        double end = (hop + 1) * run.Schedule.HopSeconds, start = end - (Schedule.HopsPerWindow * run.Schedule.HopSeconds);
        for (; _passed < _cues.Length; _passed++)
        {
            Cue cue = _cues[_passed];
            (double from, double to) =
                CommandScores.TaskPeriod(new TimedCue(cue.Onset, cue.Duration, cue.Label), (interval.Start, interval.End));
            if (end <= to)
            {
                bool counts = !cue.Rejected || run.Schedule.Format == 1;
                return end <= from ? Rest
                    : counts && start >= cue.Onset + interval.Start && end <= cue.Onset + interval.End ? Task
                    : null;
            }
        }

        return run.Cues.Count == 0 && run.Schedule.Format > 1 ? null : Rest;
    }

    /// <summary>The windows of several runs, each with its label.</summary>
    public static IEnumerable<(Window Window, int? Label)> Label(IEnumerable<Window> windows, Interval interval, int? restClass)
    {
        foreach (var run in windows.GroupBy(window => window.Run))
        {
            var labels = new TaskWindows(run.Key, interval, restClass);
            foreach (Window window in run)
            {
                yield return (window, labels.LabelOf(window.Hop));
            }
        }
    }
}
