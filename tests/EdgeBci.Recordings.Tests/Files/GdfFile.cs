using System.Text;
using static System.BitConverter;

namespace EdgeBci.Recordings.Tests.Files;

/// <summary>
/// Writes GDF from the format's tables: 1.25 with one sample a record, or 2.51 with a second a record and event texts.
/// </summary>
internal static class GdfFile
{
    public static byte[] Of(Take take, bool old, string[]? texts = null)
    {
        int count = take.Names.Length;
        int perRecord = old ? 1 : (int)take.Rate;
        byte[] header = new byte[256 * (count + (old ? 1 : 2))];
        void Put(int at, byte[] bytes) => bytes.CopyTo(header, at);
        Put(0, Encoding.ASCII.GetBytes(old ? "GDF 1.25" : "GDF 2.51"));
        Put(184, GetBytes(old ? header.Length : header.Length / 256));
        Put(236, GetBytes((long)take.Samples / perRecord));
        Put(244, old ? [.. GetBytes(1), .. GetBytes((int)take.Rate)] : GetBytes(1.0));
        Put(252, GetBytes(count));
        for (int c = 0; c < count; c++)
        {
            void Field(int field, int size, byte[] bytes) => Put(256 + (field * count) + (c * size), bytes);
            Field(0, 16, Encoding.ASCII.GetBytes(take.Names[c]));
            Field(old ? 96 : 102, old ? 8 : 2, old ? [0xB5, (byte)'V'] : GetBytes((ushort)4274));
            Field(104, 8, GetBytes(old ? -3276.8 : -3.2768));
            Field(112, 8, GetBytes(old ? 3276.7 : 3.2767));
            Field(120, 8, old ? GetBytes(-32768L) : GetBytes(-32768.0));
            Field(128, 8, old ? GetBytes(32767L) : GetBytes(32767.0));
            Field(216, 4, GetBytes(perRecord));
            Field(220, 4, GetBytes(old ? 3 : 16));
        }

        if (texts != null)
        {
            byte[] list = Encoding.UTF8.GetBytes($"\0{string.Join('\0', texts)}\0\0");
            Put(256 * (count + 1), [1, .. GetBytes(list.Length)[..3], .. list]);
        }

        IEnumerable<byte> data =
            Enumerable.Range(0, take.Samples / perRecord).SelectMany(record => take.Steps.SelectMany(channel =>
            channel.Skip(record * perRecord).Take(perRecord).SelectMany(step => old ? GetBytes(step) : GetBytes((float)step))));
        byte[] table = old
            ? [1, .. GetBytes((int)take.Rate)[..3], .. GetBytes(take.Events.Length)]
            : [3, .. GetBytes(take.Events.Length)[..3], .. GetBytes((float)take.Rate)];
        return
        [
            .. header, .. data, .. table, .. take.Events.SelectMany(e => GetBytes(e.Sample + 1)),
            .. take.Events.SelectMany(e => GetBytes((ushort)e.Code)), .. new byte[old ? 0 : 6 * take.Events.Length],
        ];
    }
}
