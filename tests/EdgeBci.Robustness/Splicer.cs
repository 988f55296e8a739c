using EdgeBci.Core;
using EdgeBci.Training.Evaluation;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Robustness;

/// <summary>Makes new sessions from a session's real trials and rests. Pieces join at equal levels, with no mark.</summary>
internal sealed class Splicer
{
    private readonly Signal _signal;
    private readonly int[] _restStarts;
    private readonly int[] _onsets;

    public Splicer(Signal signal, (double, double) interval)
    {
        _signal = signal with { Samples = AtOneScale(signal) };
        _onsets = [.. signal.Cues.Select(cue => (int)(cue.Onset * signal.Rate))];
        _restStarts = [0, .. signal.Cues.Select((cue, i) => Math.Min(
            (int)(CommandScores.TaskPeriod(cue, interval).End * signal.Rate),
            i + 1 < _onsets.Length ? _onsets[i + 1] : signal.Samples.Count))];
    }

    /// <summary>The rests, repeated for so long, then these trials, each after the rest that came before it.</summary>
    public Signal Join(double restSeconds, IEnumerable<int> trials)
    {
        List<Signal.Sample> samples = [];
        List<TimedCue> cues = [];
        for (int i = 0; samples.Count < restSeconds * _signal.Rate; i = (i + 1) % _onsets.Length)
        {
            Append(samples, _restStarts[i],
                Math.Min(_onsets[i], _restStarts[i] + (int)(restSeconds * _signal.Rate) - samples.Count));
        }

        foreach (int trial in trials)
        {
            cues.Add(_signal.Cues[trial] with { Onset = (samples.Count + _onsets[trial] - _restStarts[trial]) / _signal.Rate });
            Append(samples, _restStarts[trial], _restStarts[trial + 1]);
        }

        return _signal with { Samples = samples, Cues = cues };
    }

    /// <summary>All that lies at least so long after a task period, and before the next cue.</summary>
    public Signal JoinRest(double afterSeconds)
    {
        List<Signal.Sample> samples = [];
        for (int i = 1; i < _restStarts.Length; i++)
        {
            Append(samples, _restStarts[i] + (int)(afterSeconds * _signal.Rate),
                i < _onsets.Length ? _onsets[i] : _signal.Samples.Count);
        }

        return _signal with { Samples = samples, Cues = [] };
    }

    private void Append(List<Signal.Sample> samples, int start, int end)
    {
        int[] shift = new int[_signal.Channels.Count];
        for (int n = start; n < end; n++)
        {
            Signal.Sample sample = _signal.Samples[n];
            if (samples.Count > 0 && (n == start || sample.Marks == FrameMarks.Restart))
            {
                int[] before = sample.Marks == FrameMarks.Restart ? sample.Counts : _signal.Samples[n - 1].Counts;
                shift = [.. samples[^1].Counts.Zip(before, (last, first) => last - first)];
            }

            samples.Add(new([.. sample.Counts.Zip(shift, (count, by) => count + by)], sample.Railed, FrameMarks.None));
        }
    }

    // A change of gain between runs would otherwise come and go with every shuffled trial.
    // It is undone to the nearest power of two.
    private static List<Signal.Sample> AtOneScale(Signal signal)
    {
        int lag = (int)Math.Round(signal.Rate / 25), run = 0;
        List<Signal.Sample> scaled = [];
        double first = 0;
        var runs = signal.Samples.GroupBy(sample => sample.Marks == FrameMarks.Restart ? ++run : run, (_, own) => own.ToArray());
        foreach (Signal.Sample[] own in runs)
        {
            double size =
                own.Zip(own.Skip(lag), (a, b) => a.Counts.Zip(b.Counts, (x, y) => Math.Abs((double)x - y)).Sum()).Median();
            first = first == 0 ? size : first;
            double factor = Math.Pow(2, Math.Round(Math.Log2(first / size)));
            scaled.AddRange(
                own.Select(sample => sample with { Counts = [.. sample.Counts.Select(count => (int)(count * factor))] }));
        }

        return scaled;
    }
}
