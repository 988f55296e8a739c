using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using EdgeBci.Core;
using EdgeBci.Training.Evaluation;
using EdgeBci.Training.Sessions;

namespace EdgeBci.Training.Updating;

/// <summary>Knows a recording by its samples on a model's channels, so that a copy under another name is the same one.</summary>
internal static class Fingerprint
{
    public static long Of(Run run) => Of(run.ToReplay(run.Whole));

    public static long Of(ReplayRun run)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (Frame frame in run.Frames)
        {
            hash.AppendData(MemoryMarshal.AsBytes(frame.Counts.AsSpan()));
        }

        return BinaryPrimitives.ReadInt64LittleEndian(hash.GetHashAndReset());
    }
}
