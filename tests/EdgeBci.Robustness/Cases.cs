using EdgeBci.Core;
using EdgeBci.Simulator.Faults;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Robustness;

/// <summary>
/// What goes wrong in a day on dry electrodes, injected into real test sessions. A loss is in points of accuracy.
/// </summary>
internal static class Cases
{
    private const double RestSeconds = 600;

    public static IReadOnlyDictionary<string, Func<Pair, IEnumerable<Figure>>> All { get; } =
        new Dictionary<string, Func<Pair, IEnumerable<Figure>>>
        {
            ["clean"] = Clean,
            ["electrode"] = LostElectrode,
            ["one-sided"] = OneSided,
            ["rest"] = LongRest,
            ["gain"] = Gains,
            ["pops"] = Pops,
            ["off"] = AllOff,
            ["accuracy"] = ControlCases.Accuracy,
            ["asks"] = ControlCases.Asks,
            ["commands"] = ControlCases.Commands,
            ["budget"] = ControlCases.Budget,
            ["no-wearer"] = WrongSignalCases.NoWearer,
            ["swap"] = WrongSignalCases.Swap,
            ["hum"] = WrongSignalCases.Hum,
        };

    private static IEnumerable<Figure> Clean(Pair pair)
    {
        TrialScores trials = TrialScores.Of(pair.Clean, pair.Model.Interval);
        yield return new("Clean signal: accuracy, %", "", pair.Accuracy(pair.Clean));
        yield return new("Clean signal: loss to the guards", "at most 0.5",
            pair.Accuracy(pair.PlayUnguarded()) - pair.Accuracy(pair.Clean));
        yield return new("Clean signal: undecided, %", "at most 2", 100.0 * trials.Undecided / trials.Trials.Count);
    }

    private static IEnumerable<Figure> LostElectrode(Pair pair)
    {
        foreach ((int index, string channel) in pair.Model.Channels.Index())
        {
            Replay without = pair.PlayWithout(channel);
            foreach (FaultKind kind in (FaultKind[])[FaultKind.Rail, FaultKind.Flat, FaultKind.Noise])
            {
                foreach (double start in (double[])[0, Math.Round(pair.Signal.Seconds / 2)])
                {
                    Replay replay = pair.Play(pair.Signal, new Fault(kind, channel, start));
                    yield return new(
                        $"One electrode, {Fault.NameOf(kind)} from {(start == 0 ? "the start" : "midway")}: loss", "at most 2",
                        pair.Accuracy(without, start) - pair.Accuracy(replay, start));
                    double named = replay.Decisions.Where(row => row.Time > start && ((row.BadChannels >> index) & 1) != 0
                        && row.ChannelState != SignalState.Spike).Select(row => row.Time).FirstOrDefault(replay.Seconds) - start;
                    yield return new("One electrode: seconds until named", "at most 2", named);
                    yield return new("One electrode: seconds until named, worst", "", named, Worst: true);
                }
            }
        }
    }

    // One order is as noisy as the loss that it measures, so each figure is a mean over several.
    private static IEnumerable<Figure> OneSided(Pair pair)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            int[] order = [.. Enumerable.Range(0, pair.Signal.Cues.Count)];
            new Random(seed).Shuffle(order);
            yield return new("All left, then all right: loss", "at most 2", pair.Accuracy(pair.Play(pair.Splicer.Join(0, order)))
                - pair.Accuracy(pair.Play(pair.Splicer.Join(0, order.OrderBy(trial => pair.Signal.Cues[trial].Label)))));
        }
    }

    private static IEnumerable<Figure> LongRest(Pair pair)
    {
        IEnumerable<int> all = Enumerable.Range(0, pair.Signal.Cues.Count);
        Replay rested = pair.Play(pair.Splicer.Join(RestSeconds, all));
        yield return new("10 minutes of rest, then trials: loss", "at most 2",
            pair.Accuracy(pair.Play(pair.Splicer.Join(0, all))) - pair.Accuracy(rested));
        yield return new("10 minutes of rest: commands a minute in the last 3", "at most 1.5",
            rested.Decisions.Count(row =>
                row.Command != Decision.NoCommand && row.Time > RestSeconds - 180 && row.Time <= RestSeconds) / 3.0);
    }

    private static IEnumerable<Figure> Gains(Pair pair)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            double start = Math.Round(pair.Signal.Seconds * (seed + 1) / 8);
            double Loss(IEnumerable<Fault> faults) =>
                pair.Accuracy(pair.Clean, start + 60) - pair.Accuracy(pair.Play(pair.Signal, faults), start + 60);
            var random = new Random(seed);
            yield return new("Every gain times 4: loss", "at most 3", Loss([new Fault(FaultKind.Gain, null, start)]));
            yield return new("Each gain times 0.5 to 2: loss", "at most 3", Loss([.. pair.Model.Channels.Select(channel =>
                new Fault(FaultKind.Gain, channel, start) { Size = Math.Pow(2, (2 * random.NextDouble()) - 1) })]));
        }
    }

    private static IEnumerable<Figure> Pops(Pair pair)
    {
        foreach (FaultKind kind in (FaultKind[])[FaultKind.Step, FaultKind.Spike])
        {
            var random = new Random(1);
            Fault[] faults = [.. Enumerable.Range(1, (int)(pair.Signal.Seconds / 20) - 1).Select(i =>
                new Fault(kind, pair.Model.Channels[random.Next(pair.Model.Channels.Count)], (20 * i) + random.NextDouble()))];
            Replay replay = pair.Play(pair.Signal, faults);

            // A command is a pop's doing if it comes within 2 s of one, and the clean session has none like it within 2 s.
            static IEnumerable<DecisionRow> Fired(Replay replay) =>
                replay.Decisions.Where(row => row.Command != Decision.NoCommand);
            int caused = Fired(replay).Count(row => faults.Any(fault => row.Time > fault.Start && row.Time < fault.Start + 2)
                && !Fired(pair.Clean).Any(clean => clean.Command == row.Command && Math.Abs(clean.Time - row.Time) < 2));
            string name = kind == FaultKind.Step ? "A 50 mV step" : "A 1 mV spike";
            yield return new($"{name} every 20 s: loss", "at most 3", pair.Accuracy(pair.Clean) - pair.Accuracy(replay));
            yield return new($"{name} every 20 s: commands caused, worst", "0", caused, Worst: true);
        }
    }

    private static IEnumerable<Figure> AllOff(Pair pair)
    {
        foreach (FaultKind kind in (FaultKind[])[FaultKind.Off, FaultKind.Flat, FaultKind.LeadOff])
        {
            const double Start = 70, End = 100;
            var off = new Fault(kind, null, Start, End);
            Replay replay = pair.Play(pair.Signal, off);
            yield return new("All electrodes off: seconds until outputs are off, worst", "at most 0.5",
                replay.Decisions.Last(row => row.Time <= End && row.Valid).Time + replay.HopSeconds - Start, Worst: true);
            yield return new("All electrodes off: seconds until control is back, worst", "at most 5",
                pair.FirstChanceOfCommand(End, off) - End, Worst: true);
        }
    }
}
