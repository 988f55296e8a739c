using EdgeBci.Models.Files;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Training.Tests.Training;

public sealed class MainsTests
{
    [Theory]
    [InlineData(200, 50)]
    [InlineData(200, 60)]
    [InlineData(250, 50)]
    public void Format_1_finds_hum_that_takes_control_away_and_takes_it_out(double rate, int hertz)
    {
        CuedSignal calibration = Humming(1, rate, hertz, 1500), day = Humming(2, rate, hertz, 1500);
        TrainingResult notched = Calibrate.On(Calibrate.CspOfFormat1, calibration);
        TrainingResult plain = Calibrate.On(Calibrate.CspOfFormat1 with { NotchHz = 0 }, calibration);

        Assert.Equal(hertz, ModelFile.From(notched.Image).Design.Schedule.NotchHz);
        Assert.InRange(Calibrate.Accuracy(notched.Image, day), 0.9, 1);
        Assert.InRange(Calibrate.Accuracy(plain.Image, day), 0, 0.8);
        Assert.Empty(Warnings(notched, day));
        Assert.Contains($"--notch {hertz}", Assert.Single(Warnings(plain, day)));
    }

    [Theory]
    [InlineData(200, 50)]
    [InlineData(200, 60)]
    [InlineData(250, 50)]
    public void Format_2_takes_out_hum_that_the_calibration_did_not_have(double rate, int hertz)
    {
        TrainingResult trained = Calibrate.On(Calibrate.Csp with { Folds = 2 }, new CuedSignal(rate: rate));

        Assert.InRange(Calibrate.Accuracy(trained.Image, Humming(2, rate, hertz, 1500)), 0.9, 1);
    }

    [Fact]
    public void Hum_that_the_band_pass_stops_costs_no_notch()
    {
        TrainingResult trained = Calibrate.On(Calibrate.CspOfFormat1, Humming(1, 250, 50, 20));

        Assert.Equal(0, ModelFile.From(trained.Image).Design.Schedule.NotchHz);
        Assert.Empty(Warnings(trained, Humming(2, 250, 50, 20)));
    }

    [Fact]
    public void A_notch_beyond_half_the_rate_is_refused() => Assert.Contains("--notch off", Assert.Throws<InputException>(
        () => Calibrate.On(Calibrate.Csp with { NotchHz = 60 }, new CuedSignal(rate: 100))).Message);

    private static string[] Warnings(TrainingResult trained, CuedSignal day) =>
        new TestSession(ModelFile.From(trained.Image), [day.ToRecording()]).Warnings.Texts();

    // Each electrode's share swells and fades at its own pace, so that no spatial filter can cancel it.
    private static CuedSignal Humming(int seed, double rate, int hertz, double microvolts)
    {
        var signal = new CuedSignal(seed, rate: rate);
        foreach ((int c, double[] channel) in signal.Microvolts.Index())
        {
            for (int n = 0; n < channel.Length; n++)
            {
                double time = n / rate, size = microvolts * (1 + (0.5 * Math.Sin(time * (0.3 + (0.13 * c)))));
                channel[n] += size * Math.Sin((2 * Math.PI * hertz * time) + c);
            }
        }

        return signal;
    }
}
