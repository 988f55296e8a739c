using EdgeBci.Core;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Recordings;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Robustness;

/// <summary>What a wearer gets from each way of control, on sound recordings.</summary>
internal static class ControlCases
{
    private static readonly double[] Confidences = [0.6, 0.7, 0.8, 0.9, 0.95, 0.99];
    private static readonly double[] Budgets = [0.25, 1, 4];

    public static IEnumerable<Figure> Accuracy(Pair pair)
    {
        Replay replay = Evaluator.Run(pair.Model.Model, pair.Runs);
        yield return new("Accuracy, %", "", pair.Accuracy(replay));
        double wrongSignal = 100.0 * replay.Decisions.Count(WrongSignalCases.IsNamed) / replay.Decisions.Count;
        yield return new("Decisions called no-wearer, mismatch or mains, %", "at most 2", wrongSignal);
        yield return new("The same, worst pair", "", wrongSignal, Worst: true);
    }

    // Every ask is a figure of its own, so that a column pools them.
    public static IEnumerable<Figure> Asks(Pair pair)
    {
        double seconds = Math.Round(pair.Signal.Cues.Min(cue => cue.Duration));
        foreach (double confidence in Confidences)
        {
            var controls = new ReplayControls(Ask: new Question(seconds, confidence).Value);
            Replay replay = Evaluator.Run(pair.Model.Model, pair.Runs, controls: controls);
            foreach (AskOutcome ask in AskScores.Of(replay, pair.Model.Interval).Asks)
            {
                yield return new($"Asks at {confidence}: answered, %", "", ask.Answer is null ? 0 : 100);
                if (ask.Answer is { } answer)
                {
                    yield return new($"Asks at {confidence}: right, %", "", answer == ask.Cue.Label ? 100 : 0);
                    yield return new($"Asks at {confidence}: median seconds", "", ask.Seconds) { Median = true };
                }
            }
        }
    }

    public static IEnumerable<Figure> Commands(Pair pair)
    {
        foreach (double budget in Budgets)
        {
            CommandScores scores = pair.Commands(Evaluator.Run(pair.Model.Model, pair.Runs, controls: new(budget)));
            yield return new($"Budget {budget}: trials hit, %", "", 100 * scores.HitRate!.Value);
            if (budget == 1 && pair.Subject is "S007" or "S042")
            {
                yield return new($"Budget 1: trials hit for {pair.Subject}, %", "", 100 * scores.HitRate.Value);
            }

            if (budget == 1 && scores.MedianLatency is { } latency)
            {
                yield return new("Budget 1: median seconds to a command", "", latency);
                yield return new("Budget 1: false commands a minute of the cued session", "", scores.FalsePerMinute);
            }
        }
    }

    public static IEnumerable<Figure> Budget(Pair pair) =>
        from rest in PlainRest(pair)
        from budget in Budgets
        let replay = Evaluator.Run(rest.Model.Model, rest.Runs, controls: new(budget))
        let start = rest.Skipped == 0 ? 0 : replay.RunEnds[rest.Skipped - 1]
        let minutes = (replay.Seconds - start) / 60
        let commands = replay.Decisions.Count(row => row.Command != Decision.NoCommand && row.Time > start)
        select new Figure($"Budget {budget}: commands a minute at rest, {rest.Who}", "", commands / minutes) { Weight = minutes };

    // Each is a model, the runs that it hears, and how many of those come before the rest.
    private static IEnumerable<(string Who, ModelFile Model, ReplayRun[] Runs, int Skipped)> PlainRest(Pair pair)
    {
        ReplayRun[] Read(ModelFile model, IEnumerable<string> files) => [.. new TestSession(
            model, [.. files.Select(file => Recording.Open(Path.Combine(pair.Folder, file)))]).Runs];
        if (pair.Subject is "S003" or "S042")
        {
            ReplayRun[] rest =
                Read(pair.Model, ((int[])[1, 2]).Select(run => $"physionet/{pair.Subject}/{pair.Subject}R0{run}.edf"));
            foreach (ReplayRun[] order in (ReplayRun[][])[rest, [rest[1], rest[0]]])
            {
                yield return (pair.Subject, pair.Model, order, 0);
                yield return (pair.Subject, pair.Model, [pair.Runs[0], .. order], 1);
            }
        }

        if (pair.Subject == "P1")
        {
            yield return ("the Cyton's wearer", pair.Model, [new ReplayRun(pair.Splicer.JoinRest(2.5).Frames(), [])], 0);
        }

        if (pair.Subject is "S007" or "S042" || pair.Name == "day 1 to day 2")
        {
            ModelFile model = pair.ModelOf("C3", "Cz", "C4");
            foreach (string[] files in Directory.GetFiles(Path.Combine(pair.Folder, "rest"), "*-rest.edf").Order()
                .Select(Path.GetFullPath).Select(file => (string[])[file, file.Replace("-rest.", "-arithmetic.")]))
            {
                yield return ($"18 others under a model of {pair.Subject}", model, Read(model, files), 0);
            }
        }
    }
}
