using EdgeBci.Core;
using Stored = EdgeBci.Recordings.Recording;

namespace EdgeBci;

/// <summary>One sample of each of a model's channels, with what only its source can know. Refill one instance.</summary>
public sealed class Frame
{
    private const int MostChannels = 64;

    /// <summary>Makes a frame of zeros.</summary>
    /// <param name="channels">As many as <see cref="Model.Channels"/>.</param>
    public Frame(int channels)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(channels);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channels, MostChannels);
        Counts = new Core.Frame(channels);
    }

    /// <summary>How many channels it holds.</summary>
    public int Channels => Counts.Counts.Length;

    /// <summary>The frame was lost, and its values mean nothing. Push one such frame for each that was lost.</summary>
    public bool Lost
    {
        get => Has(FrameMarks.Gap);
        set => Mark(FrameMarks.Gap, value);
    }

    /// <summary>The frame is the first after a pause of unknown length. Filters restart, and adaptation carries over.</summary>
    public bool Restart
    {
        get => Has(FrameMarks.Restart);
        set => Mark(FrameMarks.Restart, value);
    }

    /// <summary>Bit c: channel c is at the end of the amplifier's range.</summary>
    public ulong Railed
    {
        get => (ulong)Counts.Railed;
        set => Counts.Railed = Flags(value);
    }

    /// <summary>Bit c: the amplifier finds electrode c off the skin.</summary>
    public ulong LeadOff
    {
        get => (ulong)Counts.LeadOff;
        set => Counts.LeadOff = Flags(value);
    }

    internal Core.Frame Counts { get; }

    /// <summary>A channel's voltage in microvolts, kept to the nearest count of an ADS1299 (0.022 µV).</summary>
    /// <param name="channel">Its place in <see cref="Model.Channels"/>.</param>
    public double this[int channel] => Counts.Counts[channel] * Core.Frame.MicrovoltsPerCount;

    /// <summary>
    /// Takes the next sample, and clears every flag. A value that is not finite makes the frame <see cref="Lost"/>.
    /// </summary>
    /// <param name="microvolts">Unfiltered, in the order of <see cref="Model.Channels"/>.</param>
    public void Fill(ReadOnlySpan<double> microvolts)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(microvolts.Length, Channels);
        (Counts.Railed, Counts.LeadOff, Counts.Marks) = (0, 0, FrameMarks.None);
        for (int channel = 0; channel < microvolts.Length; channel++)
        {
            int count = Stored.ToCount(microvolts[channel]);
            if (count == Stored.Missing)
            {
                Lost = true;
            }
            else
            {
                Counts.Counts[channel] = count;
            }
        }
    }

    internal void CopyFrom(Core.Frame other)
    {
        other.Counts.CopyTo(Counts.Counts, 0);
        (Counts.Railed, Counts.LeadOff, Counts.Marks) = (other.Railed, other.LeadOff, other.Marks);
    }

    private long Flags(ulong value) => (long)(value & (ulong.MaxValue >> (MostChannels - Channels)));

    private bool Has(FrameMarks mark) => (Counts.Marks & mark) != 0;

    private void Mark(FrameMarks mark, bool on) => Counts.Marks = on ? Counts.Marks | mark : Counts.Marks & ~mark;
}
