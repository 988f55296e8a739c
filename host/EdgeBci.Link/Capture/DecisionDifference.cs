using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Link.Capture;

/// <summary>Compares decisions bit for bit.</summary>
internal static class DecisionDifference
{
    /// <summary>Null if they are the same; otherwise what differs, for a user to read. Either may be absent.</summary>
    public static string? Of(Decision? host, Decision? device)
    {
        if (host == null || device == null)
        {
            return host == device
                ? null
                : $"at sample {(host ?? device)!.Sample}, only the {(host == null ? "device" : "host")} decided";
        }

        if (Bytes(host).AsSpan().SequenceEqual(Bytes(device)))
        {
            return null;
        }

        IEnumerable<string> fields = Fields(host).Zip(Fields(device))
            .Where(pair => pair.First != pair.Second)
            .Select(pair => $"{pair.First.Name} {pair.First.Value} on the host and {pair.Second.Value} on the device");
        return $"at sample {host.Sample}, {string.Join("; ", fields)}";
    }

    /// <summary>A decision that outlasts the runtime's next one.</summary>
    public static Decision Copy(Decision decision)
    {
        byte[] bytes = Bytes(decision);
        return DecisionCodec.Read(new ByteReader(bytes, 0, bytes.Length));
    }

    private static byte[] Bytes(Decision decision)
    {
        var writer = new ByteWriter(new byte[DecisionCodec.Size(decision)]);
        DecisionCodec.Write(decision, writer);
        return writer.Buffer;
    }

    private static (string Name, string Value)[] Fields(Decision d) =>
    [
        ("sample", $"{d.Sample}"), ("state", SignalStates.Name(d.State)), ("score", $"{d.Score}"),
        ("task score", $"{d.TaskScore}"), ("evidence", $"{d.Evidence}"), ("command", $"{d.Command}"), ("held", $"{d.Held}"),
        ("drift", $"{d.Drift}"), ("bias shift", $"{d.BiasShift}"), ("frozen", $"{d.Frozen}"),
        ("calibration due", $"{d.CalibrationDue}"), ("channels", string.Join(',', d.Channels.Select(SignalStates.Name))),
        ("format", $"{d.Format}"), ("scores", string.Join(',', d.Scores)), ("probabilities", string.Join(',', d.Probabilities)),
        ("leader", $"{d.Leader}"), ("ask", d.Ask == AskState.None ? "none" : $"{d.Ask} {d.Guess} {d.Confidence} {d.AskFrames}"),
    ];
}
