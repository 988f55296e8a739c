using EdgeBci.Recordings.Basics;
using EdgeBci.Recordings.Reading;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Recordings.EventFiles;

/// <summary>The true classes of a competition's evaluation file, whose cues all have the code 783.</summary>
internal static class LabelFile
{
    /// <summary>The competitions number the classes left hand, right hand, foot and tongue from 1.</summary>
    public static string? GrazCode(string label) => label is [>= '1' and <= '4'] ? $"{768 + label[0] - '0'}" : null;

    /// <summary>Gives each hidden cue, in order, its label.</summary>
    public static void Apply(string path, List<RecordingEvent> events, List<Problem> warnings)
    {
        string[] labels = InputFile.Blame(path, () => Read(path));
        int[] Cues(Func<string, bool> test) => [.. Enumerable.Range(0, events.Count).Where(i => test(events[i].Code))];
        int[] hidden = Cues(code => code == EventCodes.HiddenCue);
        int[] all = Cues(EventCodes.IsGrazCue);
        int[] cues = labels.Length == all.Length ? all : hidden;
        if (hidden.Length == 0 || labels.Length != cues.Length)
        {
            throw new InputException(
                $"It has {Numbers.Count(hidden.Length, "cue")} of hidden class ({EventCodes.HiddenCue}), but {path} has "
                + $"{Numbers.Count(labels.Length, "label")}. Give this recording's labels, one for each such cue.");
        }

        if (labels.All(label => GrazCode(label) != null))
        {
            labels = [.. labels.Select(label => GrazCode(label)!)];
            warnings.Add(
                $"The labels in {Path.GetFileName(path)} are read as in the Graz data sets: 1 left hand (769), 2 right (770).");
        }

        foreach ((int cue, string label) in cues.Zip(labels).Where(pair => events[pair.First].Code == EventCodes.HiddenCue))
        {
            events[cue] = events[cue] with { Code = label, Duration = events[cue].TaskSeconds };
        }
    }

    private static string Plain(string label) =>
        !label.Contains(',') && Numbers.TryParse(label, out double number) ? EventCodes.Of(number) : EventCodes.Tidy(label);

    private static string[] Read(string path)
    {
        using FileStream stream = InputFile.Open(path);
        if (stream.Bytes(0, Math.Min(stream.Length, 6), "start").AsSpan().SequenceEqual("MATLAB"u8))
        {
            return [.. MatVector.Read(stream).Select(EventCodes.Of)];
        }

        string[] lines = [.. TextDecoding.ReadAll(path).Split(['\r', '\n']).Select(line => line.Trim().Trim(',', ';', '"', ' '))
            .Where(line => line.Length > 0 && !line.StartsWith('#'))];
        string[] labels = lines is [string only]
            ? only.Split([',', ';', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries)
            : lines;
        bool headed = labels is [string first, ..]
            && first.ToLowerInvariant() is "label" or "labels" or "class" or "classlabel" or "y";
        labels = [.. labels.Skip(headed ? 1 : 0).Select(Plain)];
        return labels.FirstOrDefault(label => label.AsSpan().ContainsAny(',', ';', '\t')) is { } several
            ? throw new InputException($"Its line '{several}' has several columns. Keep only the labels, one on each line.")
            : labels;
    }
}
