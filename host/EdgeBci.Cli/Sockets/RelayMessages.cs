using System.Text;
using System.Text.Json.Nodes;
using EdgeBci.Client;
using EdgeBci.Client.Watching;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Cli.Sockets;

/// <summary>What the server sends. A version may gain types and keys, and loses none.</summary>
internal static class RelayMessages
{
    public const int Version = 1;

    public static byte[] Bytes(JsonObject message) => Encoding.UTF8.GetBytes(message.ToJsonString());

    public static JsonObject Hello(DeviceClient client, DeviceConfig config) => Typed("hello", new()
    {
        ["version"] = Version,
        ["simulated"] = client.Info.Simulated,
        ["rate"] = client.Info.Rate,
        ["channels"] = ListOf(config.UsedInputs.Select(input => config.Channels[input])),
    });

    public static JsonObject Health(Reading reading) => Typed("health", new()
    {
        ["state"] = reading.State,
        ["advice"] = reading.Advice,
        ["electrodes"] = reading.ElectrodesToJson(),
        ["armed"] = reading.Armed,
        ["frozen"] = reading.Decision?.Frozen ?? false,
        ["calibrationDue"] = reading.Decision?.CalibrationDue ?? false,
        ["model"] = reading.Model?.Checksum,
        ["classes"] = ListOf(reading.Model?.ClassNames ?? []),
    });

    public static JsonObject Decision(Reading reading) => Typed("decision", reading.ToJson());

    public static JsonObject Command(Reading reading) =>
        Typed("command", new() { ["time"] = Math.Round(reading.Time, 4), ["command"] = reading.Command });

    public static JsonObject Answer(AskResult result, bool own = true)
    {
        JsonObject answer = Typed("answer", result.ToJson());
        answer["own"] = own;
        return answer;
    }

    /// <summary>The end of an ask that the device paced, or that someone else gave.</summary>
    public static JsonObject Overheard(Reading reading) => Answer(
        new AskResult(
            reading.Answer == null ? AskEnding.Unsure : AskEnding.Answered,
            reading.Guess ?? "",
            reading.Confidence ?? 0,
            reading.AskSeconds ?? 0,
            reading.Decision!.State),
        own: false);

    public static JsonObject Marker(double time, string text) =>
        Typed("marker", new() { ["time"] = Math.Round(time, 4), ["text"] = text });

    // Three decimals tell every count from the next.
    public static JsonObject Frames(FrameBlock block, IReadOnlyList<int> inputs) => Typed("frames", new()
    {
        ["first"] = block.First,
        ["microvolts"] = new JsonArray([.. block.Frames.Select(frame => frame.Marks.HasFlag(FrameMarks.Gap)
            ? null
            : ListOf(inputs.Select(input => Math.Round(frame.Counts[input] * Frame.MicrovoltsPerCount, 3))))]),
    });

    public static JsonObject Done(string request) => Typed("done", new() { ["request"] = request });

    public static JsonObject Error(Exception error) =>
        Typed("error", new() { ["cause"] = error is DeviceException ? "device" : "request", ["message"] = error.Message });

    private static JsonArray ListOf<T>(IEnumerable<T> values) => new([.. values.Select(value => JsonValue.Create(value))]);

    private static JsonObject Typed(string type, JsonObject message)
    {
        message.Insert(0, "type", type);
        return message;
    }
}
