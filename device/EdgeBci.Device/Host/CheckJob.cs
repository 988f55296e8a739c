using EdgeBci.Core.Bytes;
using EdgeBci.Device.Amplifiers;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Host;

/// <summary>The amplifier's self-test and the electrodes' impedances. Nothing is classified meanwhile.</summary>
internal sealed class CheckJob(Sampler sampler) : IJob
{
    private readonly AmplifierCheck _check = sampler.Lend();

    public Progress Step(Reply reply)
    {
        if (!_check.Step())
        {
            return Progress.Waiting;
        }

        ByteWriter writer = reply.Writer;
        writer.Byte((int)_check.Fault);
        writer.Int64(_check.Failed);
        for (int c = 0; c < _check.Ohms.Length; c++)
        {
            writer.Int32(_check.NoiseNanovolts[c]);
            writer.Int32(_check.TestSignalPermille[c]);
            writer.Int32(_check.Ohms[c]);
        }

        sampler.TakeBack();
        return Progress.Done;
    }
}
