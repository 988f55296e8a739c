using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Writing;

namespace EdgeBci.Tests;

/// <summary>
/// The plainest calibration there is, in microvolts that a test may spoil: 10 uV of noise on every channel, and on C3 and C4 a
/// 10 uV rhythm that halves for 4 s after a cue for the opposite hand. Cues come every 8 s, from 4 s on.
/// </summary>
internal sealed class CuedSignal
{
    public static readonly string[] Montage = ["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4"];

    /// <param name="during">What the rhythm's amplitude is multiplied by during a task: 1 is no control.</param>
    /// <param name="task">Seconds after the cue; by default 0 to 4.</param>
    public CuedSignal(
        int seed = 1, int trials = 40, double rate = 250, string[] channels = null, double during = 0.5, double hertz = 12,
        (double Start, double End)? task = null, int[] labels = null)
    {
        var random = new Random(seed);
        Rate = rate;
        Channels = channels ?? Montage;
        Labels = labels ?? [.. Enumerable.Range(0, trials).Select(trial => trial % 2).Chunk(10)
            .SelectMany(ten => ten.OrderBy(_ => random.Next()))];
        (double start, double end) = task ?? (0, 4);
        Microvolts = [.. Channels.Select(channel =>
        {
            int quietFor = Array.IndexOf(["C4", "C3"], channel);
            double[] signal = new double[(int)(Onset(Labels.Length) * rate)];
            double phase = 0;
            for (int i = 0; i < signal.Length; i++)
            {
                int trial = (int)Math.Floor(((i / rate) - Onset(0) - start) / 8);
                bool quiet = trial >= 0 && trial < Labels.Length && Labels[trial] == quietFor && i / rate < Onset(trial) + end;
                phase += (2 * Math.PI * hertz / rate) + Noise(random, 2 / Math.Sqrt(rate));
                signal[i] = Noise(random, 10) + (quietFor < 0 ? 0 : (quiet ? during : 1) * 10 * Math.Sin(phase));
            }

            return signal;
        })];
    }

    public double Rate { get; }

    public string[] Channels { get; }

    /// <summary>0 is left and 1 is right.</summary>
    public int[] Labels { get; }

    /// <summary>Channel by sample. NaN is a lost sample.</summary>
    public double[][] Microvolts { get; }

    public string[] Codes { get; init; } = ["left", "right"];

    public double[] this[string channel] => Microvolts[Array.IndexOf(Channels, channel)];

    public IEnumerable<RecordingEvent> Events =>
        Labels.Select((label, trial) => new RecordingEvent(Onset(trial), 4, Codes[label]));

    /// <param name="trial">From 0.</param>
    public static double Onset(int trial) => 4 + (8 * trial);

    /// <summary>The sample so many seconds after a trial's cue.</summary>
    public int At(int trial, double seconds) => (int)((Onset(trial) + seconds) * Rate);

    /// <summary>Replaces each sample by a function of its channel's place and its value.</summary>
    public CuedSignal Change(Func<int, double, double> change)
    {
        foreach ((int channel, double[] signal) in Microvolts.Index())
        {
            Array.ConvertAll(signal, value => change(channel, value)).CopyTo(signal, 0);
        }

        return this;
    }

    public Recording ToRecording(string name = "run", IEnumerable<RecordingEvent> events = null, ReadOptions options = null) =>
        Recording.FromCounts(name, Rate, Channels, Counts(), events ?? Events, options);

    public string Save(string path, bool cues = true, DateTime? start = null)
    {
        int[][] counts = Counts();
        int[] frame = new int[counts.Length];
        var layout = new BdfLayout(Rate, Channels) { Start = start };
        using var writer = new BdfWriter(File.Create(path), layout, ownsStream: true);
        foreach (RecordingEvent cue in Events.Where(_ => cues))
        {
            writer.Annotate(cue.Onset, cue.Duration, cue.Code);
        }

        for (int sample = 0; sample < counts[0].Length; sample++)
        {
            for (int channel = 0; channel < frame.Length; channel++)
            {
                frame[channel] = counts[channel][sample];
            }

            writer.Write(frame);
        }

        return path;
    }

    private static double Noise(Random random, double deviation) =>
        (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5) * 2 * deviation;

    private int[][] Counts() => Array.ConvertAll(
        Microvolts, signal =>
            Array.ConvertAll(signal, value => double.IsNaN(value) ? Recording.Missing : Recording.ToCount(value)));
}
