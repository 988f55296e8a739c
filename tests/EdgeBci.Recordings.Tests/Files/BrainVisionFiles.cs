using System.Text;
using static System.FormattableString;

namespace EdgeBci.Recordings.Tests.Files;

/// <summary>The three files of a BrainVision recording called "take".</summary>
internal sealed record BrainVisionFiles(string Header, string Markers, byte[] Data)
{
    public static BrainVisionFiles Of(Take take, bool byChannel = false, bool ascii = false)
    {
        string header = Invariant($"""
            Brain Vision Data Exchange Header File Version 1.0
            [Common Infos]
            DataFile=take.eeg
            MarkerFile=take.vmrk
            DataFormat={(ascii ? "ASCII" : "BINARY")}
            DataOrientation={(byChannel ? "VECTORIZED" : "MULTIPLEXED")}
            NumberOfChannels={take.Names.Length}
            SamplingInterval={1e6 / take.Rate}
            [Binary Infos]
            BinaryFormat=INT_16
            [Channel Infos]
            {string.Join('\n', take.Names.Select((name, c) => $"Ch{c + 1}={name},,0.1,µV"))}
            """);
        string markers =
            "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\nMk1=New Segment,,1,1,0,20210302040506000000\n"
            + string.Concat(take.Events.Select((e, i) => $"Mk{i + 2}=Stimulus,{e.Code},{e.Sample + 1},1,0\n"));
        short[][] lines = byChannel
            ? take.Steps
            : [.. Enumerable.Range(0, take.Samples).Select(n => take.Steps.Select(c => c[n]).ToArray())];
        return new BrainVisionFiles(header, markers, ascii
            ? Encoding.ASCII.GetBytes(
                string.Join('\n', lines.Select(line => string.Join(' ', line.Select(step => Invariant($"{step}"))))))
            : [.. lines.SelectMany(line => line).SelectMany(BitConverter.GetBytes)]);
    }

    /// <summary>Gives the header's path.</summary>
    public string Save(string folder)
    {
        File.WriteAllText(Path.Combine(folder, "take.vhdr"), Header);
        File.WriteAllText(Path.Combine(folder, "take.vmrk"), Markers);
        File.WriteAllBytes(Path.Combine(folder, "take.eeg"), Data);
        return Path.Combine(folder, "take.vhdr");
    }
}
