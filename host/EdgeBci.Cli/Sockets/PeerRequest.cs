using System.Text.Json;
using System.Text.Json.Nodes;

namespace EdgeBci.Cli.Sockets;

/// <summary>A client's message. Whatever is wrong with it throws an <see cref="InputException"/> for that client.</summary>
internal sealed class PeerRequest
{
    private static readonly JsonDocumentOptions Strict = new() { AllowDuplicateProperties = false };

    private readonly JsonObject _message;

    public PeerRequest(ReadOnlySpan<byte> utf8)
    {
        const string Form = """Send one JSON object, as in {"type": "ask", "within": 4}.""";
        try
        {
            _message = utf8.Length > Peer.MostBytes
                ? throw new InputException($"The message has more than {Peer.MostBytes} bytes. {Form}")
                : JsonNode.Parse(utf8, documentOptions: Strict) as JsonObject
                    ?? throw new InputException($"The message is not an object. {Form}");

            // Strings are decoded only when used, and half a surrogate pair would fail then.
            _ = _message.ToJsonString();
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException($"The message is not valid JSON. {Form}");
        }
    }

    /// <summary>The client's own tag, which the reply repeats.</summary>
    public JsonNode? Id => _message["id"]?.DeepClone();

    public string Type => Text("type");

    /// <summary>Refuses other keys, since a misspelt one would pass for its default.</summary>
    public void Takes(params string[] keys)
    {
        if (_message.Select(entry => entry.Key).Except(["type", "id", .. keys]).FirstOrDefault() is { } other)
        {
            throw new InputException($"'{Type}' has no key '{other}'. It takes {string.Join(", ", keys.Append("id"))}.");
        }
    }

    public string Text(string key) =>
        _message[key] is JsonValue value && value.TryGetValue(out string? text) ? text : throw Needs(key, "a string");

    public bool Switch(string key) =>
        _message[key] is JsonValue value && value.TryGetValue(out bool on) ? on : throw Needs(key, "true or false");

    public double Number(string key) =>
        _message[key] is JsonValue value && value.TryGetValue(out double number) ? number : throw Needs(key, "a number");

    public double? NumberIfAny(string key) => _message[key] is null ? null : Number(key);

    private static InputException Needs(string key, string kind) => new($"The message needs '{key}' to be {kind}.");
}
