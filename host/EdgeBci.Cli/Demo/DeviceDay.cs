using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Link.Capture;
using EdgeBci.Link.Checks;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Cli.Demo;

/// <summary>A session with an ask at each cue, scored on the decisions that came back from a device.</summary>
/// <param name="Mismatches">How many of them differ from this computer's, in any bit.</param>
internal sealed record DeviceDay(SessionResult Result, int Mismatches)
{
    public static Question Question { get; } = new();

    public int Decisions => Result.Replay.Decisions.Count;

    public static DeviceDay Run(DeviceClient client, ModelFile model, TestSession session, AdaptationMode mode)
    {
        var controls = new ReplayControls(Ask: Question.Value);
        List<Decision> expected = [];
        SessionResult host = session.Evaluate(mode, runtime => expected.Add(DecisionDifference.Copy(runtime.Decision)), controls);
        Dictionary<long, AskOutcome> asks =
            host.Replay.Cues.ToDictionary(cue => (long)Math.Round(cue.Onset * model.Rate), cue => new AskOutcome(cue));

        using var device = new InjectedRun(client, model, mode);
        foreach ((int sample, Frame frame) in session.Runs.SelectMany(run => run.Frames).Index())
        {
            if (asks.ContainsKey(sample))
            {
                device.Control(ControlKind.Ask, Question.Value);
            }

            device.Add(frame);
        }

        device.Flush();
        foreach (Decision decision in device.Decisions.Where(decision => decision.Ask != AskState.None))
        {
            long asked = decision.Sample - decision.AskFrames;
            asks[asked] = asks.TryGetValue(asked, out AskOutcome ask) ? ask.At(decision, model.Rate) : throw client.Garbled();
        }

        Replay replay = host.Replay with
        {
            Decisions = [.. device.Decisions.Select(each => DecisionRow.Of(each, model.Rate))],
            Asks = [.. asks.Values],
        };
        int unlike = expected.Zip(device.Decisions, DecisionDifference.Of).Count(difference => difference is not null);
        return new DeviceDay(
            new SessionResult(model, replay, session.Interval, mode) { Controls = controls },
            unlike + Math.Abs(expected.Count - device.Decisions.Count));
    }
}
