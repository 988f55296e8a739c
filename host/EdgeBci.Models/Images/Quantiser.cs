using EdgeBci.Core;
using EdgeBci.Core.Format1;
using EdgeBci.Core.Format2;
using EdgeBci.Core.Image;
using EdgeBci.Models.Design;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Models.Images;

/// <summary>
/// Turns a floating-point design into the image that the device runs, and back. The same design gives the same bytes.
/// </summary>
internal static class Quantiser
{
    private const int KnownAnswerSeed = 1299;

    /// <param name="withKnownAnswer">A device needs it. A model that is only scored on the host does not.</param>
    public static byte[] ToImage(ModelDesign design, bool withKnownAnswer = true)
    {
        CheckLimits(design);
        var image = new ImageWriter(design.Version);
        if (design.Version == Format1Layout.Version)
        {
            Format1Image.Write(design, image);
        }
        else
        {
            Format2Image.Write(design, image);
        }

        var notes = new TrainingNotes(design.Method, design.ClassCodes, design.Interval) { Provenance = design.Provenance };
        image.Section(ModelFormat.TrainingSection, notes.Write);
        if (withKnownAnswer)
        {
            int answer = AnswerOf(Load(image.Finish()));
            image.Section(ModelFormat.KnownAnswerSection, writer =>
            {
                writer.Write(KnownAnswerSeed);
                writer.Write(answer);
            });
        }

        return image.Finish();
    }

    /// <summary>The model that the runtime would load, for scoring on the host.</summary>
    public static Model ToModel(ModelDesign design) => Load(ToImage(design, withKnownAnswer: false));

    /// <summary>
    /// What the image stands for. Its filters have unit length, and their weights and the bias make up for that.
    /// </summary>
    public static ModelDesign ToDesign(Model model)
    {
        var notes = TrainingNotes.Of(model);
        ModelDesign design =
            model is Format1Model first ? Format1Image.Read(first, notes) : Format2Image.Read((Format2Model)model, notes);
        return design with { Provenance = notes.Provenance };
    }

    /// <exception cref="InputException">
    /// The band is not finite, or a channel's level (in uV) is more than a model holds.
    /// </exception>
    public static void CheckLevels(BandDesign band, double loudest)
    {
        if (!band.Whitener.ForAll(double.IsFinite) || !band.Filters.ForAll(double.IsFinite)
            || !(loudest <= Format1Layout.MaxLevel * Frame.MicrovoltsPerCount / 16))
        {
            throw new InputException(
                $"A channel's level in the band is {loudest:0} uV, far beyond EEG.",
                $"Give the recording's true unit with {Setting.Unit}, or leave that channel out with {Setting.Channels}.");
        }
    }

    /// <exception cref="InputException">No model can have so many channels, or so few.</exception>
    public static void CheckChannelCount(int count)
    {
        if (count is < ModelFormat.MinChannels or > ModelFormat.MaxChannels)
        {
            throw new InputException(
                $"A model has {ModelFormat.MinChannels} to {ModelFormat.MaxChannels} channels, not {count}.",
                $"Choose them with {Setting.Channels}.");
        }
    }

    private static Model Load(byte[] image) => ModelImage.Load(image, 0, image.Length, out _)
        ?? throw new InputException(
            "The fitted model does not fit the runtime's number formats.",
            $"Check the recording's unit ({Setting.Unit}), or widen {Setting.Band}.");

    private static int AnswerOf(Model model)
    {
        model.KnownAnswerSeed = KnownAnswerSeed;
        return KnownAnswerCheck.Run(model).Answer;
    }

    private static void CheckLimits(ModelDesign design)
    {
        CheckChannelCount(design.Channels.Count);
        if (!design.Schedule.CanRun)
        {
            throw new InputException(
                $"A model cannot run at {design.Schedule.Rate:0.###} Hz.",
                $"Choose a rate with {Setting.Rate}, such as 250.");
        }

        // Format 1's integers set this limit. Format 2 keeps it, since such a filter also rings for longer than a window.
        static bool Rings(BandPassSection section) => Math.Abs(Q16.Of(section.A2)) > Format1Layout.MaxPoleRadiusSquared;
        if (design.Bands.FirstOrDefault(band => Rings(band.First) || Rings(band.Second)) is { } narrow)
        {
            throw new InputException(
                $"The band {narrow.LowHz:0.##} to {narrow.HighHz:0.##} Hz is too narrow, or too near 0 Hz or half the working "
                + $"rate, for the integer filter.",
                $"Make {Setting.Band} at least 2 Hz wide, from 1 Hz up.");
        }
    }
}
