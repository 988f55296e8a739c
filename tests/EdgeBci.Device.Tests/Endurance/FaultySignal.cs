using EdgeBci.Core;
using EdgeBci.Simulator;
using EdgeBci.Simulator.Faults;
using EdgeBci.Simulator.Wearing;

namespace EdgeBci.Device.Tests.Endurance;

/// <summary>A wearer whose electrodes can be spoiled at any moment, below the amplifier.</summary>
internal sealed class FaultySignal(Wearer wearer) : IElectrodeSignal
{
    private readonly Frame _frame = new(wearer.Channels.Count);
    private FaultInjector _injector;

    public IReadOnlyList<string> Channels => wearer.Channels;

    public double Rate => wearer.Rate;

    /// <summary>The fault's times count from now. It replaces the one before.</summary>
    public void Begin(Fault fault) => _injector = new FaultInjector([fault], Channels, Rate);

    public bool Next(Span<double> microvolts)
    {
        wearer.Next(microvolts);
        for (int c = 0; c < microvolts.Length; c++)
        {
            _frame.Counts[c] = (int)Math.Round(microvolts[c] / Frame.MicrovoltsPerCount);
        }

        _injector?.Apply(_frame);
        for (int c = 0; c < microvolts.Length; c++)
        {
            microvolts[c] = _frame.Counts[c] * Frame.MicrovoltsPerCount;
        }

        return true;
    }
}
