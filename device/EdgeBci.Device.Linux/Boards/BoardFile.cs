using System.Globalization;
using System.Text.Json;
using EdgeBci.Device.Ads1299;

namespace EdgeBci.Device.Linux.Boards;

/// <summary>
/// Reads a board's wiring from a JSON file. A key that it does not know is an error: a misspelt pin must not pass.
/// </summary>
internal static class BoardFile
{
    private const int MaxBytes = 1 << 16;
    private const int MaxPin = 511;

    // Above this the bytes of a command would need pauses between them.
    private const int MaxSpiHertz = 3_900_000;

    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
    };

    public static BoardProfile Read(string path)
    {
        try
        {
            using StreamReader reader = File.OpenText(path);
            char[] text = new char[MaxBytes];
            return Parse(new string(text, 0, reader.ReadBlock(text)));
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or JsonException
                or FormatException or InvalidOperationException)
        {
            string cause = error switch
            {
                FileNotFoundException or DirectoryNotFoundException => "there is no such file. Check the path.",
                JsonException { LineNumber: { } line } =>
                    $"line {line + 1} is not valid JSON. Look for a missing comma, quote or brace.",
                _ => error.Message,
            };
            throw new BoardException($"Board settings {path}: {cause}", error) { IsBadInput = true };
        }
    }

    private static BoardProfile Parse(string text)
    {
        using var document = JsonDocument.Parse(text, Lenient);
        JsonElement root = document.RootElement;
        Require(root.ValueKind == JsonValueKind.Object, """write one object, such as {"profile": "pieeg8", "ledPin": 5}.""");
        BoardProfile profile = root.TryGetProperty("profile", out JsonElement name)
            ? BoardProfile.Named(name.ToString())
                ?? throw new FormatException($"\"profile\" must be one of {BoardProfile.Names}.")
            : new BoardProfile("custom");
        profile = root.EnumerateObject().Aggregate(profile, Apply);
        Validate(profile);
        return profile;
    }

    private static BoardProfile Apply(BoardProfile profile, JsonProperty key) => key.Name switch
    {
        "profile" => profile,
        "gpioChip" => profile with { GpioChip = Text(key) },
        "ledPin" => profile with { LedPin = Optional(key) },
        "buzzerPin" => profile with { BuzzerPin = Optional(key) },
        "buzzerPwmChannel" => profile with { BuzzerPwmChannel = Optional(key) },
        "buzzerPwmChip" => profile with { BuzzerPwmChip = Number(key, 0, MaxPin) },
        "buttonPin" => profile with { ButtonPin = Optional(key) },
        "port" when profile.Port != null => profile with { Port = Text(key) },
        _ when profile.Port != null => throw Unknown(key, "a Cyton"),
        _ => ApplyToAds1299(profile, key),
    };

    private static BoardProfile ApplyToAds1299(BoardProfile profile, JsonProperty key) => key.Name switch
    {
        "spiBus" => profile with { SpiBus = Number(key, 0, short.MaxValue) },
        "spiHertz" => profile with { SpiHertz = Number(key, 500_000, MaxSpiHertz) },
        "chipSelect" => profile with { ChipSelect = Number(key, 0, MaxPin) },
        "chipSelectPin" => profile with { ChipSelectPin = Optional(key) },
        "secondChipSelect" => profile with { SecondChipSelect = Optional(key) },
        "secondChipSelectPin" => profile with { SecondChipSelectPin = Optional(key) },
        "dataReadyPin" => profile with { DataReadyPin = Optional(key) },
        "resetPin" => profile with { ResetPin = Optional(key) },
        "powerDownPin" => profile with { PowerDownPin = Optional(key) },
        "startPin" => profile with { StartPin = Optional(key) },
        "channelsPerChip" => profile with { ChannelsPerChip = 4 + (2 * Choice(key, "4", "6", "8")) },
        "rate" => profile with { Rate = (DataRate)(250 << Choice(key, "250", "500", "1000")) },
        "reference" => profile with { Reference = (ReferenceWiring)Choice(key, "srb1", "srb2", "bipolar") },
        "bias" => profile with { Bias = (BiasDrive)Choice(key, "false", "true", "pieeg") },
        "leadOff" => profile with { LeadOff = Flag(key) },
        "sharedClock" => profile with { SharedClock = Flag(key) },
        "seriesOhms" => profile with { SeriesOhms = Number(key, 0, 1_000_000) },
        _ => throw Unknown(key, "an ADS1299 board"),
    };

    private static void Validate(BoardProfile profile)
    {
        int? shared = profile.Pins.CountBy(pin => pin).Where(pin => pin.Value > 1).Select(pin => (int?)pin.Key).FirstOrDefault();
        Require(shared == null, $"pin {shared} has two jobs. Move one, or set it to null; the profile's own pins count too.");
        Require(profile.Port != null || profile.DataReadyPin != null, "give \"dataReadyPin\", or a \"profile\" to start from.");
        Require(
            profile.SecondChipSelect != null || (profile.SecondChipSelectPin == null && !profile.SharedClock),
            "\"secondChipSelectPin\" and \"sharedClock\" need a second chip. Give \"secondChipSelect\".");
        Require(
            profile.SecondChipSelect != profile.ChipSelect
                || (profile.ChipSelectPin != null && profile.SecondChipSelectPin != null),
            "both chips have the same chip select. Change \"secondChipSelect\", or give each chip a pin.");

        // The driver needs most of a period free to wake in.
        int bits = (profile.SecondChipSelect == null ? 1 : 2) * 8 * (4 + (3 * profile.ChannelsPerChip));
        int slowest = 4 * bits * (int)profile.Rate;
        Require(profile.SpiHertz >= slowest, $"at this rate \"spiHertz\" must be {slowest} or more.");
    }

    private static int? Optional(JsonProperty key) => key.Value.ValueKind == JsonValueKind.Null ? null : Number(key, 0, MaxPin);

    private static int Number(JsonProperty key, int least, int most) =>
        int.TryParse(Plain(key.Value), CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
            ? value
            : throw new FormatException($"\"{key.Name}\" must be a whole number from {least} to {most}.");

    // 5, 5.0 and "5" are one value.
    private static string Plain(JsonElement value) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out double number)
            ? number.ToString(CultureInfo.InvariantCulture)
            : value.ToString().ToLowerInvariant();

    private static bool Flag(JsonProperty key) => Choice(key, "false", "true") == 1;

    private static int Choice(JsonProperty key, params string[] choices) =>
        Array.IndexOf(choices, Plain(key.Value)) is >= 0 and int index
            ? index
            : throw new FormatException($"\"{key.Name}\" must be one of {string.Join(", ", choices)}.");

    private static string Text(JsonProperty key) =>
        key.Value.ValueKind == JsonValueKind.String && key.Value.GetString() is { Length: > 0 } text && !text.Any(char.IsControl)
            ? text
            : throw new FormatException($"\"{key.Name}\" must be a name in quotes.");

    private static FormatException Unknown(JsonProperty key, string board) =>
        new($"\"{JsonEncodedText.Encode(key.Name)}\" is not a setting of {board}. hardware/settings.md lists them.");

    private static void Require(bool holds, string problem)
    {
        if (!holds)
        {
            throw new FormatException(problem);
        }
    }
}
