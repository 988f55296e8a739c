using EdgeBci.Cli.Shell;

return CommandLine.Run(args, Console.Out, Console.Error);
