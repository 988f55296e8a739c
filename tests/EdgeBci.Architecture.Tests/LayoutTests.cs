namespace EdgeBci.Architecture.Tests;

public sealed class LayoutTests
{
    private static Codebase Code => Codebase.Built;

    [Fact]
    public void A_project_refers_only_to_the_layers_below_it() => None(Rules.Upward(Code));

    [Fact]
    public void The_client_and_the_library_need_no_firmware_and_no_simulator() => None(Rules.OnFirmwareOrSimulator(Code));

    [Fact]
    public void Only_the_image_and_the_models_see_format_1() => None(Rules.IntoFormat1(Code));

    [Fact]
    public void No_folder_leads_back_to_itself() => None(Rules.InCycles(Code));

    [Fact]
    public void A_folder_is_a_namespace() => None(Rules.Misfiled(Code));

    [Fact]
    public void No_two_types_share_a_name() => None(Rules.SharedNames(Code));

    [Fact]
    public void Every_project_is_read_and_method_bodies_count()
    {
        Assert.Equal(
            SourceProject.All.Where(project => project.Assembly != null).Select(project => project.Name).Order(),
            Code.Types.Select(type => type.Project).Distinct().Order());
        Assert.Contains(
            "EdgeBci.Core.Protocol.PacketDecoder -> EdgeBci.Core.Bytes.Crc32", Code.Uses.Select(use => $"{use}"));
    }

    [Theory]
    [InlineData("EdgeBci.Device.Hosting.DeviceRunner", "EdgeBci.Simulator.VirtualClock")]
    [InlineData("EdgeBci.Device.Linux.Boards.LinuxHardware", "EdgeBci.Simulator.VirtualClock")]
    [InlineData("EdgeBci.Training.Trainer", "EdgeBci.Client.DeviceClient")]
    public void A_reference_upward_or_sideways_is_found(string from, string to) => Finds(Rules.Upward, from, to);

    [Theory]
    [InlineData("EdgeBci.Client.DeviceClient", "EdgeBci.Device.DeviceLoop")]
    [InlineData("EdgeBci.Training.Trainer", "EdgeBci.Simulator.VirtualClock")]
    public void A_reference_to_firmware_or_the_simulator_is_found(string from, string to) =>
        Finds(Rules.OnFirmwareOrSimulator, from, to);

    [Fact]
    public void A_reference_into_format_1_is_found() =>
        Finds(Rules.IntoFormat1, "EdgeBci.Device.DeviceLoop", "EdgeBci.Core.Format1.Whitening");

    [Theory]
    [InlineData("EdgeBci.Device.Loop.Sampler", "EdgeBci.Device.DeviceLoop")]
    [InlineData("EdgeBci.Device.Ports.IClock", "EdgeBci.Device.Host.HostSession")]
    [InlineData("EdgeBci.Recordings.Reading.Draft", "EdgeBci.Recordings.Writing.BdfWriter")]
    public void A_cycle_is_found(string from, string to) => Finds(Rules.InCycles, from, to);

    [Fact]
    public void A_misfiled_type_and_a_shared_name_are_found()
    {
        var file = new SourceFile("EdgeBci.Studio", "EdgeBci.Studio.Live", "Headset", "namespace EdgeBci.Studio;");
        Codebase code = Code with { Files = [file], Types = [.. Code.Types, new(file.Project, file.Folder, file.Name)] };

        Assert.Single(Rules.Misfiled(code));
        Assert.Contains("EdgeBci.Device.Loop.Headset and EdgeBci.Studio.Live.Headset", Rules.SharedNames(code));
    }

    private static void Finds(Func<Codebase, IEnumerable<string>> rule, string from, string to) =>
        Assert.Contains($"{from} -> {to}", rule(Codebase.WithField(from, to)));

    // Assert.Empty would cut the list short.
    private static void None(IEnumerable<string> breaches) => Assert.True(!breaches.Any(), string.Join('\n', breaches));
}
