using System.Numerics.Tensors;
using EdgeBci.Electrodes;

namespace EdgeBci.Training.Rhythms;

/// <summary>Takes from each channel the mean of its nearest neighbours, which leaves what arises beneath it.</summary>
internal sealed class Laplacian
{
    private const int Neighbours = 4;

    // With fewer, a channel's neighbours would lie over the other hemisphere.
    private const int FewestChannels = 8;

    private readonly int[][] _neighbours;

    public Laplacian(IReadOnlyList<string> channels)
    {
        ScalpPosition[] places = [.. channels.Select(Montage.Find).OfType<ScalpPosition>()];
        Applies = places.Length == channels.Count && places.Length >= FewestChannels;
        _neighbours = [.. places.Select((place, channel) => Enumerable.Range(0, places.Length)
            .Where(other => other != channel)
            .OrderBy(other => Math.Round(place.AngleTo(places[other]), 6)).Take(Neighbours).ToArray())];
    }

    /// <summary>Whether there are enough channels, all of known position. If not, they pass unchanged.</summary>
    public bool Applies { get; }

    /// <param name="windows">Null for a channel that is not sound, which stays null and is no one's neighbour.</param>
    public IEnumerable<float[]?> Of(float[]?[] windows) => !Applies ? windows : windows.Select((window, channel) =>
    {
        float[][] around = [.. _neighbours[channel].Select(other => windows[other]).OfType<float[]>()];
        float[]? local = window?[..];
        foreach (float[] neighbour in local is null ? [] : around)
        {
            TensorPrimitives.MultiplyAdd(neighbour, -1f / around.Length, local, local);
        }

        return local;
    });
}
