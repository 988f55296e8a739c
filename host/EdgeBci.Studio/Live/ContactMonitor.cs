using EdgeBci.Core;
using EdgeBci.Electrodes;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Spectra;
using EdgeBci.Reports.Analysis;
using EdgeBci.Reports.Pages;
using EdgeBci.Training.Rhythms;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Studio.Live;

/// <param name="Touch">The electrode to see to first.</param>
internal sealed record FitView(Message Advice, string? Touch, int MainsHertz, IReadOnlyList<Contact> Electrodes);

/// <summary>Measures each electrode's contact over the last four seconds, when a page asks. It needs no model.</summary>
internal sealed class ContactMonitor(IReadOnlyList<string> channels, double rate, double rangeMicrovolts)
{
    private const int Seconds = 4;
    private const int FreshMilliseconds = 400;
    private const double BridgedMicrovolts = 0.5;

    private readonly Lock _gate = new();
    private readonly Periodogram _periodogram = new(rate, topHertz: 65);
    private readonly RecentFrames _recent = new(channels.Count, Seconds * (int)Math.Round(rate));
    private FitView? _view;
    private long _freshUntil;

    public void Add(Frame frame)
    {
        lock (_gate)
        {
            _recent.Add(frame);
        }
    }

    /// <summary>Null in the first second.</summary>
    public FitView? View(ModelFile? model, IReadOnlyList<TestedInput>? tested)
    {
        lock (_gate)
        {
            if (_recent.Count >= _periodogram.Length && Environment.TickCount64 >= _freshUntil)
            {
                _view = Measure(model, tested);
                _freshUntil = Environment.TickCount64 + FreshMilliseconds;
            }

            return _view;
        }
    }

    private static double Rms(double[] density, int low, int high) => Math.Sqrt(density.Skip(low).Take(high - low + 1).Sum());

    private static Message Advise(Contact[] contacts, Contact? worst)
    {
        int troubled = contacts.Count(contact => contact.Tone is Tone.Bad or Tone.Caution);
        return worst is null && contacts.Any(contact => contact.Tone == Tone.Plain)
                ? new Message(Tone.Plain, "Settling", "Dry electrodes take a minute or two to settle. Sit still.")
            : worst is null
                ? new Message(Tone.Good, $"All {contacts.Length} electrodes have good contact", "You are ready to go on.")
            : troubled > Math.Max(2, 0.75 * contacts.Length)
                ? new Message(
                    worst.Tone,
                    "Touch the reference and bias electrodes",
                    "Nearly every electrode is affected, and those two are common to all.")
            : new Message(
                worst.Tone, $"Touch {worst.Name}", worst.Remedy + (troubled > 1 ? $" Then see to {troubled - 1} more." : ""));
    }

    /// <summary>Each channel's amplitude through the model's band-pass, against what the model's whitener remembers.</summary>
    private static Func<string, double[], double?> AgainstCalibration(ModelFile? model)
    {
        if (model is null)
        {
            return (_, _) => null;
        }

        BandDesign band = model.Design.Bands[0];
        Dictionary<string, double> usual = model.Channels.Select(ElectrodeName.Normalise)
            .Zip(RuntimeTrace.Reference(band).Diagonal()).DistinctBy(pair => pair.First).ToDictionary();
        double Passed(int hertz) =>
            1 / (1 + Math.Pow(((hertz * hertz) - (band.LowHz * band.HighHz)) / (hertz * (band.HighHz - band.LowHz)), 4));
        return (name, density) => usual.GetValueOrDefault(ElectrodeName.Normalise(name)) is > 0 and double power
            ? Math.Round(Math.Sqrt(Enumerable.Range(1, Math.Min(45, density.Length - 1))
                .Sum(hertz => density[hertz] * Passed(hertz)) / power), 2)
            : null;
    }

    private FitView Measure(ModelFile? model, IReadOnlyList<TestedInput>? tested)
    {
        int second = _periodogram.Length, length = (int)Math.Min(_recent.Count / second, Seconds) * second;
        long start = _recent.Count - length;
        float[][] signals = [.. channels.Select(_ => new float[length])];
        bool[] sound = [.. signals.Select((signal, c) =>
            _recent.Read(c, start, signal) || _recent.Read(c, _recent.Count - second, new float[second]))];
        double[][] densities = [.. signals.Select(Density)];
        int mains = densities.Sum(density => Rms(density, 58, 62) - Rms(density, 48, 52)) > 0 ? 60 : 50;
        Func<string, double[], double?> compare = AgainstCalibration(model);

        Contact[] contacts = [.. channels.Select((name, c) => new Contact(name)
        {
            X = Montage.Find(name)?.Flatten().X,
            Y = Montage.Find(name)?.Flatten().Y,
            Off = !sound[c],
            BridgedTo = channels.Where((_, other) => other != c && sound[other] && AreBridged(signals[c], signals[other]))
                .FirstOrDefault(),
            OffsetMillivolts = Math.Round(_recent.Microvolts(c, _recent.Count - 1) / 1000, 1),
            DriftMicrovolts = Math.Round(
                (signals[c][^second..].Average() - signals[c][..second].Average()) / Math.Max(1, (length / second) - 1)),
            MainsMicrovolts = Math.Round(Rms(densities[c], mains - 2, mains + 2), 1),
            BandMicrovolts = Math.Round(Rms(densities[c], 8, 30), 2),
            KiloOhms = tested?.ElementAtOrDefault(c)?.KiloOhms,
            TimesCalibration = compare(name, densities[c]),
            Spectrum = [.. densities[c].Select(density => Math.Round(Math.Sqrt(density), 2))],
        })];
        double usual = contacts.Where(contact => !contact.Off).Select(contact => contact.BandMicrovolts).Median();
        contacts = [.. contacts.Select(contact => contact.Judged(Math.Max(usual, 4), rangeMicrovolts / 1000))];
        Contact? worst = contacts.Where(contact => contact.Tone is Tone.Bad or Tone.Caution)
            .OrderByDescending(contact => contact.Tone == Tone.Bad)
            .ThenByDescending(contact => contact.MainsMicrovolts).FirstOrDefault();
        return new FitView(Advise(contacts, worst), worst?.Name, mains, contacts);
    }

    /// <summary>Welch's mean of half-overlapping seconds.</summary>
    private double[] Density(float[] signal)
    {
        int second = _periodogram.Length;
        float[][] windows = [.. Enumerable.Range(0, (2 * signal.Length / second) - 1)
            .Select(i => _periodogram.Of(signal.AsSpan(i * second / 2, second)))];
        return [.. windows[0].Select((_, hertz) => windows.Average(power => (double)power[hertz]))];
    }

    // Steps from sample to sample are compared, so that offsets and drift do not count.
    private bool AreBridged(float[] one, float[] other)
    {
        double sum = 0;
        for (int i = one.Length - _periodogram.Length + 1; i < one.Length; i++)
        {
            double step = one[i] - other[i] - (one[i - 1] - other[i - 1]);
            sum += step * step;
        }

        return Math.Sqrt(sum / _periodogram.Length) < BridgedMicrovolts;
    }
}
