using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Hosting.Flight;
using EdgeBci.Device.Loop;
using EdgeBci.Link.Capture;

namespace EdgeBci.Device.Tests.Running;

/// <summary>A device takes any number of controls between two frames, and reports what its runtime will do.</summary>
public class ControlTests
{
    private const int Many = 21;

    [Theory]
    [InlineData(4, 0)]
    [InlineData(6, 2)]
    [InlineData(255, 3)]
    [InlineData(-3, 1)]
    public void The_status_gives_the_adaptation_mode_in_force(int asked, int inForce)
    {
        Bench bench = Running();
        Assert.Equal(Refusal.None, Control(bench, ControlKind.Adaptation, asked));
        bench.Run(8);

        StatusMessage status = bench.Status();
        Assert.Equal((AdaptationMode)inForce, status.Adaptation);
        Assert.Equal(status.Adaptation.HasFlag(AdaptationMode.Covariance), status.Decision.Drift > 0);
    }

    [Fact]
    public void A_negative_budget_is_reported_as_none()
    {
        Bench bench = Running();
        Assert.Equal(Refusal.None, Control(bench, ControlKind.FalseCommandBudget, -5));
        Assert.Equal(0, bench.Status().FalseCommandBudget);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    [InlineData(7)]
    [InlineData(33)]
    public void A_control_that_format_1_does_not_know_is_refused(int kind) =>
        Assert.Equal(Refusal.BadValue, Control(Running(), (ControlKind)kind, 1));

    [Fact]
    public void With_no_frames_every_control_is_taken_the_last_word_holds_and_the_log_replays()
    {
        using var folder = new TempFolder();
        var recorder = new FlightRecorder(folder.Path);
        Bench bench = Running(recorder);
        bench.Configure(settings => settings.RecorderMegabytes = 2);
        bench.Run(6);
        Assert.NotEqual(0, bench.Status().Decision.Drift);

        StopFrames(bench);
        for (int i = 1; i <= Many; i++)
        {
            Assert.Equal(Refusal.None, Control(bench, ControlKind.Freeze, i % 2));
            Assert.Equal(Refusal.None, Control(bench, ControlKind.Reset, 0));
            Assert.Equal(Refusal.None, Control(bench, ControlKind.FalseCommandBudget, i * Decision.One));
        }

        bench.Board.DataReadyCut = false;
        bench.Run(6);
        StatusMessage status = bench.Status();
        recorder.Dispose();
        List<(ControlKind, int)> logged = [];
        FlightReplay replay = Replay(folder, logged);

        Assert.Equal((true, 0, Many * Decision.One), (status.Decision.Frozen, status.Decision.Drift, status.FalseCommandBudget));
        Assert.Equal([(ControlKind.Freeze, 1), (ControlKind.Reset, 0), (ControlKind.FalseCommandBudget, Many << 16)], logged);
        Assert.Equal(0, replay.Mismatches);
        Assert.InRange(replay.Decisions, 30, 100);
    }

    [Fact]
    public void A_mode_that_release_1_logged_as_it_was_asked_is_replayed_as_it_was_in_force()
    {
        using var folder = new TempFolder();
        var recorder = new FlightRecorder(folder.Path);
        Bench bench = Running(recorder);
        bench.Configure(settings => settings.RecorderMegabytes = 2);
        bench.Run(0.5);
        recorder.AddControl(ControlKind.Adaptation, 6);
        recorder.Dispose();
        List<(ControlKind, int)> logged = [];
        Replay(folder, logged);

        Assert.Equal([(ControlKind.Adaptation, (int)AdaptationMode.Covariance)], logged);
    }

    [Fact]
    public void A_budget_stored_with_no_frames_is_in_force_when_they_return()
    {
        Bench bench = Running();
        StopFrames(bench);

        // A budget of none gives no evidence.
        for (int i = 0; i < Many; i++)
        {
            Control(bench, ControlKind.FalseCommandBudget, 0);
        }

        Assert.Equal(Refusal.None, bench.Configure(settings => settings.FalseCommandBudget = 16 * Decision.One));
        Assert.Equal(16 * Decision.One, bench.Status().FalseCommandBudget);
        bench.Board.DataReadyCut = false;
        Assert.NotNull(bench.RunUntil(() => bench.Headset.Classifier.Latest is { Evidence: not 0 }, 20));
    }

    [Fact]
    public void Controls_that_wait_for_a_frame_do_not_pass_to_the_next_model()
    {
        Bench bench = Running();
        StopFrames(bench);
        Control(bench, ControlKind.Freeze, 1);
        Assert.Equal(Refusal.None, bench.Push(Bench.ModelB));
        bench.Board.DataReadyCut = false;
        bench.Run(6);

        Assert.False(bench.Status().Decision.Frozen);
    }

    [Fact]
    public void An_injection_takes_every_control_before_its_first_frame()
    {
        Bench bench = Running();
        bench.Upload(Bench.ModelB);
        bench.Ask(PacketType.BeginInjection);
        for (int i = 1; i <= Many; i++)
        {
            Assert.Equal(Refusal.None, Control(bench, ControlKind.Freeze, i / Many, PacketType.ControlInjection));
        }

        var frames = new ByteWriter(new byte[Packet.MaxPayload]);
        var codec = new FrameCodec(8);
        for (int i = 0; i < 64; i++)
        {
            codec.Write(new Frame(8), frames);
        }

        Assert.Equal(Refusal.None, bench.Ask(PacketType.Inject, frames.Buffer[..frames.Position]));
        Assert.True(DecisionCodec.Read(bench.Answer()).Frozen);
    }

    private static Bench Running(IFlightRecorder recorder = null) =>
        new Bench(StoredModel.Flash(Bench.ModelA), recorder: recorder).Greet();

    private static FlightReplay Replay(TempFolder folder, List<(ControlKind, int)> controls) =>
        new FlightReplay("The log") { OnControl = (kind, value) => controls.Add((kind, value)) }.Run(
            new MemoryStream([.. Directory.GetFiles(folder.Path).Order(StringComparer.Ordinal).SelectMany(File.ReadAllBytes)]));

    private static void StopFrames(Bench bench)
    {
        bench.Board.DataReadyCut = true;
        Assert.NotNull(bench.RunUntil(() => bench.Headset.State == DeviceState.NoData, 5));
    }

    private static Refusal Control(Bench bench, ControlKind kind, int value, PacketType type = PacketType.Control) =>
        bench.Ask(type, [(byte)kind, .. BitConverter.GetBytes(value)]);
}
