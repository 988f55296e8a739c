using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;

namespace EdgeBci.Studio.Serving;

/// <summary>Sends a page each part of the workbench's state whenever it differs from what that page last got.</summary>
internal static class EventStream
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(50);

    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>The <see cref="Stopwatch"/> time of a value of "now" in the stream, which is in milliseconds.</summary>
    public static long Timestamp(double milliseconds) => (long)(milliseconds / 1000 * Stopwatch.Frequency);

    public static async Task Send(HttpContext context, Workbench bench, CancellationToken stop)
    {
        using var gone = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stop);
        using var timer = new PeriodicTimer(Tick);
        using Workbench.Viewer viewer = bench.View();
        Dictionary<string, (object? Value, string Json)> sent = [];
        context.Response.ContentType = "text/event-stream";
        try
        {
            do
            {
                await context.Response.WriteAsync(Changes(viewer, sent), gone.Token);
            }
            while (await timer.WaitForNextTickAsync(gone.Token));
        }
        catch (OperationCanceledException)
        {
            // The page has closed, or the studio is stopping.
        }
    }

    private static string Changes(Workbench.Viewer viewer, Dictionary<string, (object? Value, string Json)> sent)
    {
        var message = new StringBuilder("data: {");
        foreach ((string name, object? value) in viewer.Parts())
        {
            bool known = sent.TryGetValue(name, out (object? Value, string Json) last);
            string json = known && ReferenceEquals(value, last.Value) ? last.Json : JsonSerializer.Serialize(value, Json);
            sent[name] = (value, json);
            message.Append(json == last.Json ? "" : $"\"{name}\":{json},");
        }

        return message + FormattableString.Invariant(
            $"\"now\":{1000.0 * Stopwatch.GetTimestamp() / Stopwatch.Frequency:0.0}}}\n\n");
    }
}
