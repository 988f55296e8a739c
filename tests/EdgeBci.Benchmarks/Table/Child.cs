using System.Diagnostics;
using System.Globalization;

namespace EdgeBci.Benchmarks.Table;

/// <summary>The programs that the table measures.</summary>
internal static class Child
{
    public static Process Start(params string[] command) => Process.Start(
        new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;

    /// <summary>Its standard output. A failure is thrown, since a program that gives up early would look fast.</summary>
    public static string Run(params string[] command)
    {
        using Process process = Start(command);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException(
            $"'{string.Join(' ', command)}' ended with code {process.ExitCode}.\n{output}{errors.Result}");
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
