using EdgeBci.Core;
using EdgeBci.Recordings.Outputs;
using EdgeBci.Recordings.Writing;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Link.Simulation;

/// <summary>Writes a simulated session as BDF+. The same session and faults give the same bytes.</summary>
internal static class SimulatedRecording
{
    public static void Write(string path, CuedSession session, IReadOnlyList<Fault>? faults = null, int seed = 1) =>
        new OutputFile(path, OutputKind.SimulatedBdf).Write(stream => Write(stream, session, faults ?? [], seed));

    private static void Write(Stream stream, CuedSession session, IReadOnlyList<Fault> faults, int seed)
    {
        var layout = new BdfLayout(session.Rate, session.Channels)
        {
            TotalSamples = session.Samples,

            // Samples alone cannot say these.
            KeepFlags = faults.Any(fault => fault.Kind is FaultKind.LeadOff or FaultKind.WrongRate),
        };
        using var writer = new BdfWriter(stream, layout);
        var injector = new FaultInjector(faults, session.Channels, session.Rate, seed);
        var frame = new Frame(session.Channels.Count);
        var cues = new Queue<PlannedCue>(session.Cues);
        while (session.Next(frame))
        {
            if (cues.TryPeek(out PlannedCue cue) && cue.Onset * session.Rate <= writer.Samples + 0.5)
            {
                writer.Annotate(cue.Onset, cue.Duration, cues.Dequeue().Imagery.Name());
            }

            injector.Apply(frame);
            writer.Write(frame);
        }
    }
}
