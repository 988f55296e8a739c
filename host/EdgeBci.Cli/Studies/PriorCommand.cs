using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeBci.Cli.Shell;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Recordings.Studies;
using EdgeBci.Training.Priors;
using EdgeBci.Training.Starters;

namespace EdgeBci.Cli.Studies;

internal static class PriorCommand
{
    public static Command Create()
    {
        var study = new InputArgument<string>("STUDY.json", Study.Files) { Description = "Sessions of left against right." };
        var output = new OutputOption("--output", "FILE.prior", "Where to write it.", OutputKind.Prior);
        var credit = new Option<string>("--credit")
        {
            HelpName = "TEXT",
            Description = "Whose recordings they are, if not PhysioNet's.",
        };
        return new Command("prior", "Learn again the prior that is built into starter and auto.") { study, output, credit }
            .Does((parsed, terminal) =>
            {
                Study read = Study.Read(parsed.GetRequiredValue(study));
                Population prior = terminal.WithProgress("Learning", progress => PriorLearner.Learn(read, progress));
                OutputFile file = output.Given(parsed)!;
                file.Write(PriorFile.ToBytes(prior, parsed.GetValue(credit) ?? PriorFile.Credit));
                terminal.Line($"Wrote {file.Path}, from {Numbers.Count(prior.Terms.Count, "subject")}.");
                terminal.Result(() => new JsonObject { ["subjects"] = prior.Terms.Count, ["channels"] = prior.Channels.Count });
                return ExitCode.Done;
            });
    }
}
