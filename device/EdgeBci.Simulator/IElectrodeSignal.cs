namespace EdgeBci.Simulator;

/// <summary>The voltages on a set of electrodes, a sample at a time: the simulated wearer, or a recording.</summary>
internal interface IElectrodeSignal
{
    IReadOnlyList<string> Channels { get; }

    /// <summary>Samples a second.</summary>
    double Rate { get; }

    /// <summary>Fills one value a channel. False when the signal has ended.</summary>
    bool Next(Span<double> microvolts);
}
