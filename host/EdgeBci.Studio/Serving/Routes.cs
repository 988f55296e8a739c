using System.Text.Json;
using EdgeBci.Client;
using EdgeBci.Studio.Cues;
using EdgeBci.Studio.Files;
using EdgeBci.Studio.Live;
using Microsoft.AspNetCore.Http;

namespace EdgeBci.Studio.Serving;

/// <summary>
/// What the page can ask for. Results reach it through the event stream; an answer only says whether it worked.
/// </summary>
internal sealed class Routes(Workbench bench)
{
    private readonly Dictionary<string, Action<JsonElement>> _routes = new()
    {
        ["/api/ports"] = _ => bench.FindPorts(),
        ["/api/connect"] = Takes<Connect>(request => bench.Connect(bench.Folder.Address(request.Address))),
        ["/api/disconnect"] = _ => bench.Disconnect(),
        ["/api/check"] = _ => bench.Headset.Check(),
        ["/api/setup"] = Takes<HeadsetSetup>(
            setup => bench.Headset.AskBetweenRuns(client => client.WriteConfig(setup.Over(client.ReadConfig())))),
        ["/api/arm"] = Takes<Arm>(request => bench.Headset.Ask(client => client.Arm(request.Armed))),
        ["/api/wearers/choose"] = Takes<Choose>(request => bench.ChooseWearer(request.Name)),
        ["/api/wearers/progress"] = _ => bench.Workshop.ChartProgress(),

        ["/api/calibrate"] =
            Takes<Calibrate>(request => bench.Start(RunPlan.Calibration(request.Task, request.Trials, request.Eyes))),
        ["/api/play"] = Takes<Play>(request => bench.Start(RunPlan.Game(bench.Headset.Model, request.Trials))),
        ["/api/learn"] = _ => bench.Learn(),
        ["/api/spell"] = Takes<Spell>(request => bench.Spell(request.Word)),
        ["/api/run/shown"] = Takes<Shown>(request => bench.Shown(request.Prompt, EventStream.Timestamp(request.At))),
        ["/api/run/pause"] = _ => bench.Run?.Pause(),
        ["/api/run/resume"] = _ => bench.Run?.Resume(),
        ["/api/run/redo"] = _ => bench.Run?.Redo(),
        ["/api/run/stop"] = _ => bench.Stop(),

        ["/api/train"] = Takes<TrainRequest>(request => bench.Workshop.Train(request, bench.Rate)),
        ["/api/codes"] = Takes<Ticked>(request => bench.Workshop.FindCodes(request.Files)),
        ["/api/explain"] = Takes<ExplainRequest>(request => bench.Workshop.Explain(request)),
        ["/api/logs"] = _ => bench.Headset.Ask(bench.Workshop.FetchFlightLog),

        ["/api/push"] = Takes<Push>(request => bench.Headset.Push(bench.Folder, request.File)),
        ["/api/rollback"] = Takes<Rollback>(request => bench.Headset.Rollback(request.To)),
        ["/api/freeze"] = Takes<Freeze>(request => bench.Headset.Ask(client => client.Freeze(request.Frozen))),
        ["/api/reset"] = _ => bench.Headset.Ask(client => client.ResetAdaptation()),
        ["/api/budget"] = Takes<Budget>(request => bench.Headset.Ask(client => client.SetFalseCommandBudget(request.PerMinute))),

        ["/api/wearer/imagine"] = Takes<Imagine>(request => bench.Person.Imagine(request.Movement)),
        ["/api/wearer/loosen"] = _ => bench.Person.LoosenOne(),
        ["/api/wearer/lift"] = _ => bench.Person.LiftOne(),
        ["/api/wearer/reseat"] = _ => bench.Person.Reseat(),
        ["/api/wearer/tomorrow"] = _ => bench.SkipToTomorrow(),
    };

    public async Task Answer(HttpContext context)
    {
        if (!_routes.TryGetValue(context.Request.Path.Value ?? "", out Action<JsonElement>? route))
        {
            await context.Response.Refuse(StatusCodes.Status404NotFound, "The studio knows no such request. Reload the page.");
            return;
        }

        try
        {
            using JsonDocument body = await JsonDocument.ParseAsync(context.Request.Body);

            // Training and devices block for seconds, which the threads that send the cues must not.
            await Task.Factory.StartNew(
                () => route(body.RootElement), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            bench.Folder.Refresh();
            context.Response.StatusCode = StatusCodes.Status204NoContent;
        }
        catch (Exception failure)
        {
            (int status, string message) = Describe(failure);
            await context.Response.Refuse(status, message);
        }
    }

    private static (int Status, string Message) Describe(Exception failure) => failure switch
    {
        AggregateException { InnerException: { } inner } => Describe(inner),
        InputException bad => (StatusCodes.Status400BadRequest, FieldNames.Vocabulary.Say(bad.Problem)),
        DeviceException device => (StatusCodes.Status502BadGateway, FieldNames.Vocabulary.Say(device.Problem)),
        JsonException =>
            (StatusCodes.Status400BadRequest, "The request is not one that the studio understands. Reload the page."),
        BadHttpRequestException bad => (bad.StatusCode, bad.Message),
        _ => (StatusCodes.Status500InternalServerError, $"This is a fault in EdgeBci. Please report it: {failure}"),
    };

    private static Action<JsonElement> Takes<T>(Action<T> work) =>
        body => work(body.Deserialize<T>(EventStream.Json) ?? throw new JsonException());

    private sealed record Connect(string Address);

    private sealed record Calibrate(string Task, int Trials, bool Eyes = false);

    private sealed record Play(int Trials);

    private sealed record Shown(int Prompt, double At);

    private sealed record Push(string File);

    private sealed record Rollback(string? To = null);

    private sealed record Arm(bool Armed);

    private sealed record Choose(string Name);

    private sealed record Spell(string Word = "");

    private sealed record Ticked(string[] Files);

    private sealed record Freeze(bool Frozen);

    private sealed record Budget(double PerMinute);

    private sealed record Imagine(string Movement);
}
