using System.Text;
using static System.BitConverter;
using static System.FormattableString;

namespace EdgeBci.Recordings.Tests.Files;

/// <summary>Writes XDF in which the amplifier, the markers and the recorder each have their own clock.</summary>
internal static class XdfWriter
{
    private const double EegClock = 5000;
    private const double MarkerClock = 70;

    /// <param name="arrival">When each sample is stamped, in seconds; NaN if it is lost.</param>
    public static byte[] Of(Take take, Func<int, double>? arrival = null, int eegStreams = 1)
    {
        arrival ??= n => n / take.Rate;
        List<byte> file = [.. "XDF:"u8];
        void Chunk(int tag, int id, IEnumerable<byte> content)
        {
            byte[] body = [.. GetBytes((ushort)tag), .. GetBytes(id), .. content];
            file.AddRange([4, .. GetBytes(body.Length), .. body]);
        }

        void Header(int id, string name, string type, int channels, double rate, string format, string desc = "") =>
            Chunk(2, id, Encoding.UTF8.GetBytes(Invariant($"<?xml version=\"1.0\"?><info><name>{name}</name><type>{type}</type>")
                + Invariant($"<channel_count>{channels}</channel_count><nominal_srate>{rate}</nominal_srate>")
                + $"<channel_format>{format}</channel_format><desc><channels>{desc}</channels></desc></info>"));

        Header(99, "Cues", "Markers", 1, 0, "string");
        for (int id = 1; id <= eegStreams; id++)
        {
            Header(id, $"amp{id}", "EEG", take.Names.Length, take.Rate, "double64", string.Concat(
                take.Names.Select(name => $"<channel><label>{name}</label><unit>microvolts</unit></channel>")));
            foreach (int[] part in Enumerable.Range(0, take.Samples).Where(n => !double.IsNaN(arrival(n))).Chunk(100))
            {
                Chunk(3, id, [1, (byte)part.Length, .. part.SelectMany(n => Sample(take, n, arrival, part[0]))]);
                file.AddRange([1, 18, 5, 0, .. Convert.FromHexString("43A546DCCBF5410FB30ED5467383CBE4")]);
            }
        }

        foreach ((int sample, int code) in take.Events)
        {
            byte[] text = Encoding.ASCII.GetBytes($"{code}.000000000000000");
            Chunk(3, 99, [1, 1, 8, .. GetBytes(MarkerClock + (sample / take.Rate)), 1, (byte)text.Length, .. text]);
        }

        for (int second = 0; second <= take.Samples / take.Rate; second++)
        {
            // One measurement of each clock is slow.
            Chunk(4, 1, [.. GetBytes(EegClock + second), .. GetBytes(-EegClock + (second == 2 ? 0.2 : 0))]);
            Chunk(4, 99, [.. GetBytes(MarkerClock + second), .. GetBytes(-MarkerClock)]);
        }

        return [.. file];
    }

    private static byte[] Sample(Take take, int n, Func<int, double> arrival, int firstOfChunk)
    {
        bool implied = n != firstOfChunk && Math.Abs(arrival(n) - arrival(n - 1) - (1 / take.Rate)) < 1e-9;
        byte[] stamp = implied ? [0] : [8, .. GetBytes(EegClock + arrival(n))];
        return [.. stamp, .. Enumerable.Range(0, take.Names.Length).SelectMany(c => GetBytes(take.Microvolts(c, n)))];
    }
}
