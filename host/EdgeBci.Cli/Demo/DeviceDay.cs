using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Link.Capture;
using EdgeBci.Link.Checks;
using EdgeBci.Models.Files;
using EdgeBci.Training.Evaluation;

namespace EdgeBci.Cli.Demo;

/// <summary>A session scored on the decisions that came back from a device.</summary>
/// <param name="Mismatches">How many of them differ from this computer's, in any bit.</param>
internal sealed record DeviceDay(SessionResult Result, int Mismatches)
{
    public int Decisions => Result.Replay.Decisions.Count;

    public static DeviceDay Run(DeviceClient client, ModelFile model, TestSession session, AdaptationMode mode)
    {
        List<Decision> expected = [];
        SessionResult host = session.Evaluate(mode, runtime => expected.Add(DecisionDifference.Copy(runtime.Decision)));

        using var device = new InjectedRun(client, model, mode);
        foreach (Frame frame in session.Runs.SelectMany(run => run.Frames))
        {
            device.Add(frame);
        }

        device.Flush();
        Replay replay = host.Replay with { Decisions = [.. device.Decisions.Select(each => DecisionRow.Of(each, model.Rate))] };
        int unlike = expected.Zip(device.Decisions, DecisionDifference.Of).Count(difference => difference is not null);
        return new DeviceDay(
            new SessionResult(model, replay, session.Interval, mode), unlike + Math.Abs(expected.Count - device.Decisions.Count));
    }
}
