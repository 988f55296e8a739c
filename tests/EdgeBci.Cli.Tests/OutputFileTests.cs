using System.Diagnostics;
using System.Net.Sockets;
using System.Runtime.Versioning;

namespace EdgeBci.Cli.Tests;

/// <summary>What every command does with whatever is already at an output's path.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class OutputFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public OutputFileTests() => Needs.Linux();

    /// <summary>A command, and the output of it that is in the way. No input exists, so the refusal has to come first.</summary>
    public static TheoryData<string, string> Outputs => new()
    {
        { "simulate -o @out.bdf", "out.bdf" },
        { "convert @in.bdf @out.bdf", "out.bdf" },
        { "train @in.bdf -o @out.ebm", "out.ebm" },
        { "train @in.bdf -o @out.ebm", "out.ebm.cal" },
        { "train @in.bdf -o @out.ebm --report @out.html", "out.html" },
        { "evaluate @in.ebm @in.bdf --decisions @out.csv", "out.csv" },
        { "evaluate @in.ebm @in.bdf --report @out.html", "out.html" },
        { "replay @in.ebl --decisions @out.csv", "out.csv" },
        { "hil --live 1 --device unix:@absent --junit @out.xml", "out.xml" },
        { "record --device unix:@absent -o @out.bdf", "out.bdf" },
        { "logs --device unix:@absent -o @out.bdf", "out.bdf" },
        { "logs --device unix:@absent -o @out.bdf", "out.ebl" },
    };

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Outputs))]
    public void A_pipe_or_a_socket_is_refused_and_stays_what_it_was(string command, string output)
    {
        MakePipe(_folder[output]);
        Assert.Contains($"{output}: it is a pipe, not a regular file", Edgebci.Refused(Words(command)));

        File.Move(_folder[output], _folder["pipe"]);
        File.CreateSymbolicLink(_folder[output], "pipe");
        Assert.Contains($"{output}: it is a pipe", Edgebci.Refused(Words(command)));

        File.Delete(_folder[output]);
        using var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        socket.Bind(new UnixDomainSocketEndPoint(_folder[output]));
        Assert.Contains($"{output}: it is a socket", Edgebci.Refused(Words(command)));
        Assert.Equal(2, Directory.GetFileSystemEntries(_folder.Path).Length);
    }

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
            File.WriteAllText(_folder["far/real.bdf"], "old");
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
    [InlineData("train -o @a.bdf @b.bdf", "in a recording's place")]
    [InlineData("evaluate @m.ebm @b.bdf --decisions @a.bdf --report @here/a.bdf", "also another output")]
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

    private static void MakePipe(string path)
    {
        using var process = Process.Start(Needs.Program("mkfifo"), [path]);
        process.WaitForExit();
    }

    private string[] Words(string command) => [.. command.Split(' ').Select(word => word.Replace("@", _folder.Path + "/"))];
}
