namespace EdgeBci.Cli.Shell;

internal enum ExitCode
{
    Done = 0,
    CheckFailed = 1,
    BadInput = 2,
    DeviceUnreachable = 3,
}
