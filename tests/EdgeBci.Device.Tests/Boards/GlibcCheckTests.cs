using System.Diagnostics;

namespace EdgeBci.Device.Tests.Boards;

public class GlibcCheckTests
{
    [Theory]
    [InlineData("GLIBC_2.17\0GLIBC_2.36\0GLIBC_2.4", 0, "")]
    [InlineData("GLIBC_2.17\0GLIBC_2.38\0GLIBC_2.4", 2, "needs glibc 2.38")]
    public void ABundleThatBookwormCannotLoadIsRefused(string versions, int exitCode, string message)
    {
        Needs.Linux();
        using var folder = new TempFolder();
        File.WriteAllText(folder["a library"], "\u007fELF\0GLIBC_2.17\0");
        File.WriteAllText(folder["program"], $"\u007fELF\0libc.so.6\0{versions}\0");
        string script = Path.Combine(Needs.RepositoryRoot, "hardware", "raspberry-pi", "check-glibc.sh");
        using Process check = Process.Start(
            new ProcessStartInfo("sh", [script, folder["a library"], folder["program"]]) { RedirectStandardError = true });

        Assert.Contains(message, check.StandardError.ReadToEnd(), StringComparison.Ordinal);
        check.WaitForExit();
        Assert.Equal(exitCode, check.ExitCode);
    }
}
