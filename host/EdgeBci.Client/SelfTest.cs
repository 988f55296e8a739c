using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;

namespace EdgeBci.Client;

/// <summary>One input's part of a self-test.</summary>
/// <param name="NoiseMicrovolts">RMS, with the input shorted inside the chip.</param>
/// <param name="TestSignal">The height of the chip's square wave, where 1 is nominal.</param>
/// <param name="Ohms">The electrode's impedance; null if there is none, or it is off the skin.</param>
internal sealed record InputTest(bool Passed, double NoiseMicrovolts, double TestSignal, double? Ohms);

/// <summary>The amplifier's self-test, and the impedance of each electrode.</summary>
/// <param name="Fault">What cut it short, if anything did.</param>
internal sealed record SelfTest(AmplifierFault Fault, IReadOnlyList<InputTest> Inputs)
{
    public static SelfTest Read(ByteReader reader, int inputs)
    {
        var fault = (AmplifierFault)reader.Byte();
        long failed = reader.Int64();
        return new SelfTest(fault,
        [
            .. Enumerable.Range(0, inputs).Select(input => new InputTest(
                fault == AmplifierFault.None && ((failed >> input) & 1) == 0,
                reader.Int32() / 1000.0,
                reader.Int32() / 1000.0,
                reader.Int32() is var ohms && ohms == ElectrodeOhms.Open ? null : ohms)),
        ]);
    }
}
