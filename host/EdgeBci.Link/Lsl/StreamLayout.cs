using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Formats.Xdf;
using EdgeBci.Recordings.Reading;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Link.Lsl;

/// <summary>A stream's EEG channels as a device's inputs: named, chosen and scaled as those of an XDF file would be.</summary>
internal sealed class StreamLayout
{
    private const int MostInputs = 64, LowestRate = 50, HighestRate = 25_000;

    /// <exception cref="InputException">The stream cannot stand for an amplifier.</exception>
    public StreamLayout(XdfStream stream, ReadOptions options)
    {
        string context = $"The LSL stream '{stream.Name}':";
        List<Problem> warnings = [];
        try
        {
            Width = Limits.CheckChannels(stream.ChannelCount);
            Rate = WholeRate(stream, options.Rate ?? stream.Rate, warnings);
            List<Signal> signals = [.. stream.Signals()];
            Channel[] channels = ChannelNaming.Describe(signals, Rate, options, warnings);
            Inputs = [.. signals.Where(signal => signal.Kind == ChannelKind.Eeg)];
            Names = [.. Inputs.Select(signal => channels[signal.Slot].Name)];
            if (Inputs.Length is 0 or > MostInputs)
            {
                throw new InputException(
                    $"It has {Inputs.Length} EEG channels, and a device has 1 to {MostInputs}.",
                    $"Name its {Width} channels with {Setting.Names}, with - for each that is unused.");
            }
        }
        catch (InputException error)
        {
            throw new InputException(error.Problem.After(context), error);
        }

        Warnings = [.. warnings.Select(warning => warning.After(context))];
    }

    /// <summary>The values in each of the stream's samples, EEG or not.</summary>
    public int Width { get; }

    public int Rate { get; }

    public Signal[] Inputs { get; }

    public string[] Names { get; }

    public bool IsLabelled => Inputs.Any(signal => signal.Label != "");

    public IReadOnlyList<Problem> Warnings { get; }

    public bool Matches(StreamLayout other) =>
        (Width, Rate) == (other.Width, other.Rate) && Names.SequenceEqual(other.Names)
        && Inputs.Zip(other.Inputs).All(pair => (pair.First.Slot, pair.First.Gain) == (pair.Second.Slot, pair.Second.Gain));

    private static int WholeRate(XdfStream stream, double rate, List<Problem> warnings)
    {
        if (stream.Type == null)
        {
            throw new InputException("It carries text, such as markers, and no signal. Give the amplifier's stream.");
        }

        if (rate is not (>= LowestRate and <= HighestRate))
        {
            throw new InputException(
                rate == 0
                    ? "It states no sample rate."
                    : $"Its rate is {Numbers.Show(rate)} Hz, outside {LowestRate} to {HighestRate} Hz.",
                $"If it is the amplifier's stream, give its true rate with {Setting.InputRate}.");
        }

        int whole = (int)Math.Round(rate);
        if (whole != rate)
        {
            warnings.Add($"Its rate of {Numbers.Show(rate)} Hz is taken as {whole} Hz.");
        }

        return whole;
    }
}
