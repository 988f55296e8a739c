using EdgeBci.Core.Bytes;
using EdgeBci.Core.Format1;
using EdgeBci.Core.Image;
using EdgeBci.Models.Images;

namespace EdgeBci.Core.Tests;

public sealed class ModelImageTests
{
    private static readonly byte[] Image = SampleModel.Image();

    [Fact]
    public void Eight_channels_fit_in_1_KiB_and_the_microcontroller_profile()
    {
        Assert.InRange(Image.Length, 1, 1024);
        Assert.True(Signals.Model.FitsMicrocontroller);
        Assert.False(Signals.Load(SampleModel.Image(rate: 500)).FitsMicrocontroller);
    }

    [Fact]
    public void Every_flipped_bit_and_every_cut_is_refused()
    {
        for (int bit = 0; bit < 8 * Image.Length; bit++)
        {
            byte[] damaged = [.. Image];
            damaged[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.Equal(
                bit < 32 ? ModelError.NotAModel : bit is >= 48 and < 80 ? ModelError.WrongLength : ModelError.WrongChecksum,
                ErrorOf(damaged));
        }

        Assert.All(Enumerable.Range(4, Image.Length - 4), length =>
            Assert.Equal(ModelError.WrongLength, ErrorOf(Image[..length])));
    }

    [Fact]
    public void Random_contents_under_a_right_checksum_are_refused_or_run()
    {
        var random = new Random(1);
        int accepted = 0;
        for (int attempt = 0; attempt < 1000; attempt++)
        {
            byte[] body = Image[..^4];
            for (int changes = random.Next(1, 5); changes > 0; changes--)
            {
                body[random.Next(ModelFormat.HeaderBytes, body.Length)] = (byte)(random.Next(3) * random.Next(128, 256) / 2);
            }

            byte[] image = Seal(body);
            if (ModelImage.Load(image, 0, image.Length, out ModelError error) is { } model)
            {
                accepted++;
                Assert.Equal(
                    1000 / model.HopFrames, Signals.Play(Runtime.For(model), Signals.Frames(Signals.Day).Take(1000)).Count);
            }
            else
            {
                Assert.Contains(error, (ModelError[])[ModelError.Malformed, ModelError.NewerVersion]);
            }
        }

        Assert.InRange(accepted, 100, 900);
    }

    [Fact]
    public void An_unknown_section_is_skipped_only_if_it_is_optional()
    {
        byte[] With(int type) => Seal([.. Image[..^4], (byte)type, 2, 0, 0, 0, 7, 7]);

        Assert.Equal(Signals.Play(Signals.Day), Signals.Play(Signals.Day, model: Signals.Load(With(ModelFormat.Optional | 99))));
        Assert.Equal(ModelError.NewerVersion, ErrorOf(With(99)));
        Assert.Equal(ModelError.NewerVersion, ErrorOf(Seal([.. Image[..4], ModelFormat.NewestVersion + 1, .. Image[5..^4]])));
    }

    [Fact]
    public void The_known_answer_passes_and_notices_one_bit_of_the_bias_or_the_pace_of_adaptation()
    {
        Format1Model biased = (Format1Model)Signals.Load(Image), slowed = (Format1Model)Signals.Load(Image);
        ReadoutSettings score = biased.Score;
        biased.Score = new ReadoutSettings(score.Bias + 1, score.Mean, score.Spread, score.Reach, score.MemoryHops);
        slowed.Adaptation = new AdaptationSettings(4, slowed.Adaptation.PriorHops + 1, slowed.Adaptation.MemoryHops);

        Assert.True(KnownAnswerCheck.Run(Signals.Model).Passed);
        Assert.False(KnownAnswerCheck.Run(biased).Passed);
        Assert.False(KnownAnswerCheck.Run(slowed).Passed);
    }

    [Fact]
    public void A_model_read_back_to_floating_point_scores_as_before()
    {
        Model again = Signals.Load(Quantiser.ToImage(Quantiser.ToDesign(Signals.Model)));

        Assert.InRange(Signals.Distance(Signals.Play(Signals.Day), Signals.Play(Signals.Day, model: again)), 0, 0.002);
    }

    private static ModelError ErrorOf(byte[] image)
    {
        Assert.Null(ModelImage.Load(image, 0, image.Length, out ModelError error));
        return error;
    }

    private static byte[] Seal(byte[] body)
    {
        BitConverter.GetBytes(body.Length + 4).CopyTo(body, 6);
        return [.. body, .. BitConverter.GetBytes(Crc32.Of(body, 0, body.Length))];
    }
}
