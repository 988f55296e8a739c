using System.Diagnostics;
using System.Runtime.Versioning;

namespace EdgeBci.Cli.Tests;

/// <summary>Links, permissions and slips. <see cref="Outputs.EveryOutputTests"/> holds every output to the rule.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class OutputFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public OutputFileTests() => Needs.Linux();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("simulate --minutes 0.05 -o @near/link.bdf", true)]
    [InlineData("simulate --minutes 0.05 -o @near/link.bdf", false)]
    [InlineData("record --seconds 0.2 --device sim -o @near/link.bdf", true)]
    [InlineData("record --seconds 0.2 --device sim -o @near/link.bdf", false)]
    public void A_link_is_written_through_and_a_private_file_stays_private(string command, bool exists)
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        Directory.CreateDirectory(_folder["far/inner"]);
        Directory.CreateSymbolicLink(_folder["near"], "far/inner");
        File.CreateSymbolicLink(_folder["near/link.bdf"], "../real.bdf");
        if (exists)
        {
            new CuedSignal(trials: 1, rate: 125).Save(_folder["far/real.bdf"]);
            File.SetUnixFileMode(_folder["far/real.bdf"], Private);
        }

        Edgebci.Json(Words(command));

        Assert.Equal("../real.bdf", new FileInfo(_folder["near/link.bdf"]).LinkTarget);
        Assert.Equal(250, (double)Edgebci.Json("inspect", _folder["far/real.bdf"])["rate"]);
        Assert.Equal([_folder["far/real.bdf"]], Directory.GetFiles(_folder["far"]));
        Assert.True(!exists || File.GetUnixFileMode(_folder["far/real.bdf"]) == Private);
    }

    [Theory]
    [InlineData("convert @a.bdf @here/a.bdf", "also an input")]
    [InlineData("train -o @a.bdf @b.bdf", "is not a model")]
    [InlineData("evaluate @m.ebm @b.bdf --decisions @a.bdf --report @here/a.bdf", "also another output")]
    [InlineData("train @a.bdf -o @m.ebm --report @m.ebm.cal", "Choose another name for the second")]
    [InlineData("simulate -o @loop.bdf", "in a circle")]
    [InlineData("simulate -o @locked.bdf", "read-only")]
    [InlineData("inspect @pipe", "a pipe or a device")]
    public void A_slip_loses_nothing_and_hangs_nothing(string command, string cause)
    {
        File.WriteAllText(_folder["a.bdf"], "precious");
        File.Copy(_folder["a.bdf"], _folder["locked.bdf"]);
        File.SetUnixFileMode(_folder["locked.bdf"], UnixFileMode.UserRead);
        Directory.CreateSymbolicLink(_folder["here"], ".");
        File.CreateSymbolicLink(_folder["loop.bdf"], "loop.bdf");
        MakePipe(_folder["pipe"]);

        Assert.Contains(cause, Edgebci.Refused(Words(command)));
        Assert.Equal(("precious", "precious"), (File.ReadAllText(_folder["a.bdf"]), File.ReadAllText(_folder["locked.bdf"])));
    }

    internal static void MakePipe(string path)
    {
        using var process = Process.Start(Needs.Program("mkfifo"), [path]);
        process.WaitForExit();
    }

    private string[] Words(string command) => [.. command.Split(' ').Select(word => word.Replace("@", _folder.Path + "/"))];
}
