using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Link.Capture;
using EdgeBci.Recordings.Spectra;

namespace EdgeBci.Link.Checks;

/// <summary>One electrode's contact, and the self-test of its input.</summary>
/// <param name="Test">Null where the source of frames has no self-test.</param>
/// <param name="NoiseMicrovolts">RMS from 2 to 40 Hz, the EEG included.</param>
/// <param name="MainsMicrovolts">RMS at 50 or 60 Hz, whichever is greater.</param>
/// <param name="Off">Railed, or found off the skin.</param>
internal sealed record ElectrodeReport(
    int Input, string Name, InputTest? Test, double OffsetMillivolts, double NoiseMicrovolts, double MainsMicrovolts, bool Off)
{
    // Dry electrodes that work lie well inside these.
    private const double MostOhms = 1e6;
    private const double MostNoise = 60;
    private const double MostMains = 300;

    // Where no impedance is known, a flat line is the sign of a dead input.
    private const double LeastNoise = 0.1;

    public string Label => $"input {Input + 1} ({Name})";

    public string Contact => Off || (Test == null ? NoiseMicrovolts < LeastNoise : Test.Ohms == null) ? "off"
        : Test?.Ohms > MostOhms || NoiseMicrovolts > MostNoise || MainsMicrovolts > MostMains ? "poor"
        : "good";
}

/// <summary>A self-test, and then a look at the signal of every electrode.</summary>
internal sealed record HeadsetCheck(AmplifierFault Fault, IReadOnlyList<ElectrodeReport> Electrodes)
{
    private const int Seconds = 2;

    /// <summary>Of the amplifier alone: a board on the bench, with nobody wearing it, passes.</summary>
    public bool Passed => Fault == AmplifierFault.None && Electrodes.All(electrode => electrode.Test?.Passed != false);

    public bool SelfTested => Electrodes.All(electrode => electrode.Test != null);

    /// <summary>They pass if <see cref="Passed"/> holds.</summary>
    public IEnumerable<BenchCase> Cases =>
    [
        new("amplifier", TimeSpan.Zero,
            Fault == AmplifierFault.None ? null : $"{AmplifierFaults.Name(Fault)}: {AmplifierFaults.Remedy(Fault)}"),
        .. Electrodes.Where(electrode => electrode.Test != null).Select(SelfTestOf),
    ];

    public static HeadsetCheck Of(DeviceClient client)
    {
        DeviceConfig config = client.ReadConfig();
        SelfTest? test = client.TryRunSelfTest();
        if (test is { Fault: not AmplifierFault.None })
        {
            return new HeadsetCheck(test.Fault, []);
        }

        // The first quarter of a second after the impedance current is left to settle.
        int rate = client.Info.Rate;
        using DeviceStream stream = client.Subscribe(Streams.Frames);
        Frame[] frames = [.. LiveFrames.Take(client, stream, (rate / 4) + (Seconds * rate)).Skip(rate / 4)];
        return new HeadsetCheck(
            AmplifierFault.None,
            [.. config.UsedInputs.Select(input => Measure(input, config.Channels[input], test?.Inputs[input], frames))]);
    }

    /// <param name="frames"><see cref="Seconds"/> of them.</param>
    public static ElectrodeReport Measure(int input, string name, InputTest? test, Frame[] frames)
    {
        Frame[] taken = [.. frames.Where(frame => !frame.Marks.HasFlag(FrameMarks.Gap))];
        double mean = taken.Select(frame => (double)frame.Counts[input]).DefaultIfEmpty().Average();
        float[] microvolts = [.. frames.Select(frame =>
            frame.Marks.HasFlag(FrameMarks.Gap) ? 0 : (float)((frame.Counts[input] - mean) * Frame.MicrovoltsPerCount))];
        bool off = taken.Count(frame => (((frame.Railed | frame.LeadOff) >> input) & 1) == 0) <= taken.Length / 2;
        double mains = Math.Max(BandRms(microvolts, 48, 52), BandRms(microvolts, 58, 62));
        return new ElectrodeReport(
            input, name, test, mean * Frame.MicrovoltsPerCount / 1000, BandRms(microvolts, 2, 40), mains, off);
    }

    private static BenchCase SelfTestOf(ElectrodeReport electrode)
    {
        InputTest test = electrode.Test!;
        string measured = FormattableString.Invariant($"{test.NoiseMicrovolts:0.00} uV shorted, wave {test.TestSignal * 100:0}%");
        return new BenchCase($"{electrode.Label} self-test", TimeSpan.Zero, test.Passed ? null : measured) { Note = measured };
    }

    // Parseval's theorem: the power in a band is the sum of its bins' densities, times their spacing.
    private static double BandRms(float[] signal, int lowHertz, int highHertz)
    {
        double[] bins = [.. Enumerable.Range(lowHertz * Seconds, ((highHertz - lowHertz) * Seconds) + 1)
            .Where(bin => bin < signal.Length / 2).Select(bin => (double)bin / Seconds)];
        return Math.Sqrt(new Periodogram((double)signal.Length / Seconds, signal.Length, bins).Of(signal).Sum() / Seconds);
    }
}
