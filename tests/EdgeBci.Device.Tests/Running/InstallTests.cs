using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Image;
using EdgeBci.Core.Protocol;
using EdgeBci.Models.Images;

namespace EdgeBci.Device.Tests.Running;

public class InstallTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_restarted_device_classifies_with_no_host_and_a_push_costs_no_frame(bool microcontroller)
    {
        Bench bench = new Bench(microcontroller: microcontroller).Greet();
        Assert.Equal(DeviceState.NoModel, bench.Status().State);
        Assert.Equal(Refusal.None, bench.Push(Bench.ModelA));
        Assert.Equal(0, bench.Status().Missed);

        var restarted = new Bench(bench.Flash, microcontroller);
        restarted.Run(3);
        Assert.Equal(SignalState.Ok, restarted.Headset.Classifier.Latest.State);
        Assert.NotEqual(0, restarted.Headset.Classifier.Latest.Score);
        Assert.Empty(restarted.Board.Violations);
    }

    [Theory]
    [InlineData("checksum", (int)Refusal.ModelInvalid)]
    [InlineData("version", (int)Refusal.ModelInvalid)]
    [InlineData("rate", (int)Refusal.WrongRate)]
    [InlineData("channel", (int)Refusal.MissingChannel)]
    [InlineData("known answer", (int)Refusal.KnownAnswerFailed)]
    [InlineData("no known answer", (int)Refusal.KnownAnswerFailed)]
    [InlineData("too heavy", (int)Refusal.ModelTooHeavy)]
    public void A_model_that_fails_a_check_changes_nothing(string flaw, int refusal)
    {
        Bench bench = new Bench(microcontroller: true).Greet();
        bench.Push(Bench.ModelA);
        Assert.Equal((Refusal)refusal, bench.Push(Flawed(flaw)));
        Assert.Equal((DeviceState.Running, Bench.ChecksumOf(Bench.ModelA)), (bench.Status().State, bench.Status().ModelChecksum));
        Assert.Equal(1, bench.Flash.Writes);
    }

    [Fact]
    public void A_model_too_large_is_refused_before_it_is_sent() => Assert.Equal(
        Refusal.ModelTooLarge, new Bench(microcontroller: true).Greet().Ask(PacketType.BeginUpload, BitConverter.GetBytes(4097)));

    [Fact]
    public void Rollback_swaps_the_two_models_and_outlasts_a_restart_and_a_repeated_push()
    {
        Bench bench = new Bench().Greet();
        bench.Push(Bench.ModelA);
        Assert.Equal(Refusal.NoPreviousModel, bench.Ask(PacketType.Rollback));
        bench.Push(Bench.ModelB);
        bench.Push(Bench.ModelB);
        Assert.Equal(Refusal.None, bench.Ask(PacketType.Rollback));

        StatusMessage status = new Bench(bench.Flash).Greet().Status();
        Assert.Equal(
            (Bench.ChecksumOf(Bench.ModelA), Bench.ChecksumOf(Bench.ModelB)), (status.ModelChecksum, status.PreviousChecksum));
    }

    [Fact]
    public void A_model_finds_its_electrodes_on_whichever_inputs_they_are()
    {
        Bench bench = new Bench().Greet();
        bench.Push(SampleModel.Image(["c4", "CZ", "FC3", "C3", "CP4"]));
        bench.Board.Scalp.Ohms[3] = double.PositiveInfinity;
        bench.Run(4);
        Assert.Equal([1], bench.Status().Decision.Channels.Index().Where(c => c.Item != SignalState.Ok).Select(c => c.Index));
    }

    [Fact]
    public void A_montage_that_the_model_does_not_fit_stops_it_until_it_is_put_back()
    {
        Bench bench = new Bench().Greet();
        bench.Push(Bench.ModelA);
        bench.Configure(settings => settings.Electrodes[2] = "Oz"u8.ToArray());
        bench = new Bench(bench.Flash).Greet();
        StatusMessage status = bench.Status();
        Assert.Equal(
            (DeviceState.ModelUnusable, Refusal.MissingChannel, 2),
            (status.State, status.ModelProblem, status.ModelProblemDetail));

        bench.Configure(settings => settings.Electrodes[2] = "C3"u8.ToArray());
        Assert.Equal(DeviceState.Running, bench.Status().State);
    }

    [Fact]
    public void Settings_that_the_board_cannot_follow_are_not_stored()
    {
        Bench bench = new Bench().Greet();
        Assert.Equal(Refusal.BadGain, bench.Configure(settings => settings.Gain = 3));
        Assert.Equal(Refusal.BadPin, bench.Configure(settings => settings.Pins[1] = 9));
        Assert.Equal(Refusal.BadValue, bench.Configure(settings => settings.Pins[0] = settings.Pins[1] = Bench.FirstPin));
        Assert.Equal(Refusal.WrongInputCount, bench.Configure(settings => settings.Electrodes = settings.Electrodes[1..]));
        Assert.Equal(Refusal.NotSupported, bench.Configure(settings => settings.RecorderMegabytes = 1));
        Assert.Equal(0, bench.Flash.Writes);
    }

    private static byte[] Flawed(string flaw) => flaw switch
    {
        "checksum" => [.. Bench.ModelB[..^1], (byte)~Bench.ModelB[^1]],
        "version" => Resealed(4),
        "rate" => SampleModel.Image(rate: 125),
        "channel" => SampleModel.Image(["C3", "Oz"]),
        "known answer" => Resealed(Bench.ModelB.AsSpan().IndexOf(
            BitConverter.GetBytes(ModelImage.Load(Bench.ModelB, 0, Bench.ModelB.Length, out _).KnownAnswer))),
        "no known answer" => Quantiser.ToImage(SampleModel.Design(), withKnownAnswer: false),
        _ => SampleModel.Image(["FC3", "FC4", "C3", "Cz", "C4", "CP3", "CPz", "CP4", "Oz"]),
    };

    private static byte[] Resealed(int changedByte)
    {
        byte[] body = Bench.ModelB[..^4];
        body[changedByte]++;
        return [.. body, .. BitConverter.GetBytes(Crc32.Of(body, 0, body.Length))];
    }
}
