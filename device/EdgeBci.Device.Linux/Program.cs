using System.CommandLine;
using EdgeBci.Device.Linux;

var arguments = new Arguments();
ParseResult parsed = arguments.Command.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0 && parsed.Action is not { ClearsParseErrors: true })
{
    return Service.Fail(
        Service.BadUsage, $"{string.Join(' ', parsed.Errors.Select(error => error.Message))} See 'edgebci-device --help'.");
}

arguments.Command.SetAction(result => Service.Run(arguments, result));
return parsed.Invoke(new() { EnableDefaultExceptionHandler = false });
