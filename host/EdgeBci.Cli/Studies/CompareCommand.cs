using System.CommandLine;
using EdgeBci.Cli.Shell;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Studies;
using EdgeBci.Recordings.Wording;
using EdgeBci.Reports.Comparison;
using EdgeBci.Training.Comparison;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Starters;

namespace EdgeBci.Cli.Studies;

internal sealed class CompareCommand
{
    private readonly InputArgument<string[]> _studies = new("STUDY.json", Study.Files)
    {
        Description = "Pairs of sessions to train and to test on. Each study is compared on its own.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string> _methods = new("--methods")
    {
        HelpName = "NAME,...",
        Description =
            $"all, or some of {string.Join(", ", ComparisonPlan.MethodNames)}, {Starter.MethodName}. "
            + "The others are tested against the first.",
        DefaultValueFactory = _ => $"{TrainingSettings.DefaultMethod},csp,tangent",
    };

    private readonly Option<string> _adaptations = new("--adapt")
    {
        HelpName = "NAME,...",
        Description = $"all, or some of {string.Join(", ", ComparisonPlan.AdaptationNames)}.",
        DefaultValueFactory = _ => "on",
    };

    private readonly Option<string> _sweep = new("--sweep")
    {
        HelpName = "NAME=V1,V2,...",
        Description = "Give each of these values of a hyper-parameter a row of its own.",
    };

    private readonly ReportOption _report = new();
    private readonly Option<bool> _markdown = new("--markdown")
    {
        Description = "Print the mean accuracies as one Markdown table.",
    };
    private readonly Command _command;
    private readonly FittingOptions _fitting;
    private readonly RecordingOptions _reading;

    private CompareCommand()
    {
        _command = new Command("compare", "Compare methods and adaptations over the pairs of a study.")
        {
            _studies, _methods, _adaptations, _sweep, _report, _markdown,
        };
        _fitting = new FittingOptions(_command);
        _reading = new RecordingOptions(_command);
    }

    public static Command Create()
    {
        var compare = new CompareCommand();
        return compare._command.Does(compare.Run);
    }

    private static string[] Items(string text, string flag) =>
        text.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } items
            ? items
            : throw new InputException($"{flag} lists nothing. Give one or more, with commas between them.");

    private ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        var plan = new ComparisonPlan(
            Items(parsed.GetRequiredValue(_methods), _methods.Name),
            Items(parsed.GetRequiredValue(_adaptations), _adaptations.Name),
            _fitting.Read(parsed),
            ReadSweep(parsed.GetValue(_sweep)));
        string[] paths = parsed.GetRequiredValue(_studies);
        Study[] studies = [.. paths.Select(Study.Read)];
        Check(parsed, studies);

        ReadOptions options = _reading.Read(parsed);
        StudyComparison Compare(string name, Study study) =>
            terminal.WithProgress(
                Terminal.Printable(name), progress => StudyComparison.Run(name, study, plan, options, progress));
        StudyComparison[] comparisons = [.. paths.Select(path => Path.GetFileNameWithoutExtension(path)).Zip(studies, Compare)];
        terminal.Warn(comparisons.SelectMany(study => Vocabulary.CommandLine.Say(study.Warnings).Concat(study.Failures)));
        CompareOutput.Print(comparisons, parsed.GetValue(_markdown), terminal);
        _report.Write(parsed, terminal, () => ComparisonReport.Build(comparisons[0]));
        return ExitCode.Done;
    }

    private void Check(ParseResult parsed, Study[] studies)
    {
        if (_reading.HasEventsOrLabels(parsed))
        {
            throw new InputException("--events and --labels cannot say which of a study's recordings they belong to. "
                + "Put a BIDS _events.tsv beside each recording, or write the events into it with 'edgebci convert'.");
        }

        if (parsed.GetValue(_report) is not null && studies.Length > 1)
        {
            throw new InputException("A report is of one study. Give one, or leave out --report.");
        }
    }

    private Sweep? ReadSweep(string? text) => text?.Split('=', 2, StringSplitOptions.TrimEntries) switch
    {
        null => null,
        [{ Length: > 0 } name, string values] => new Sweep(name, Items(values, _sweep.Name)),
        _ => throw new InputException($"{_sweep.Name} {text} is not NAME=VALUES. Give it as in {_sweep.Name} lambda=0,0.01,0.1."),
    };
}
