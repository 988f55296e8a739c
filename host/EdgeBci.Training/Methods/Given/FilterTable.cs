using EdgeBci.Core;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Reading;
using EdgeBci.Recordings.Wording;

namespace EdgeBci.Training.Methods.Given;

/// <summary>Spatial filters that were fitted elsewhere.</summary>
/// <param name="Filters">A row each, in the order of <paramref name="Channels"/>.</param>
/// <param name="Weights">Of each filter's log-variance, positive for the second class. Null to have them fitted.</param>
internal sealed record FilterTable(string Path, string[] Channels, double[][] Filters, double[]? Weights)
{
    /// <summary>The same filters, with their channels named as a recording names them.</summary>
    /// <param name="chosen">The model's channels, if they were chosen. They must include the filters'.</param>
    /// <exception cref="InputException">A channel is absent, or is named twice.</exception>
    public FilterTable For(Recording recording, IReadOnlyList<string>? chosen)
    {
        string[]? kept = chosen is null ? null : recording.Names(recording.Select(chosen));
        return InputFile.Blame(Path, () =>
        {
            int[] found = [.. Channels.Select(recording.IndexOf)];
            if (Channels.Where((_, c) => found[c] < 0).ToArray() is [_, ..] absent)
            {
                throw new InputException(
                    $"Its header names {string.Join(", ", absent)}, which {recording.Path} does not have. That has "
                    + $"{string.Join(", ", recording.Channels.Select(channel => channel.Name))}.",
                    $"Correct the header, or rename the recording's channels with {Setting.Names}.");
            }

            string[] names = recording.Names(found);
            if (names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            {
                throw new InputException($"Its header names {twice} twice. Give each channel one column.");
            }

            if (names.Except(kept ?? names).ToArray() is [_, ..] left)
            {
                throw new InputException(
                    $"Its filters use {string.Join(", ", left)}, which {Setting.Channels} leaves out.",
                    $"Do without {Setting.Channels}, or fit the filters to those channels.");
            }

            return kept is not null || names.Length is >= ModelFormat.MinChannels and <= ModelFormat.MaxChannels
                ? this with { Channels = names }
                : throw new InputException(
                    $"A model has {ModelFormat.MinChannels} to {ModelFormat.MaxChannels} channels, and its header names "
                    + $"{names.Length}. Give it a column for each, and a row for each filter.");
        });
    }
}
