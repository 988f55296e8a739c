using EdgeBci.Cli;
using EdgeBci.Cli.Shell;

using var unicode = new UnicodeConsole();
return CommandLine.Run(args, Console.Out, Console.Error);
