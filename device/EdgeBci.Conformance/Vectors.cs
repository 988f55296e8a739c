using System;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Image;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Amplifiers;

namespace EdgeBci.Conformance;

/// <summary>The parts of the conformance program that need no host. Each gives the digest of all its outputs.</summary>
internal static class Vectors
{
    public static Digest Driver()
    {
        var digest = new Digest();
        IAmplifier amplifier = new ScriptedChip().Amplifier;
        var check = new AmplifierCheck(amplifier, Gains.Default, 0x7F);
        while (!check.Step())
        {
        }

        digest.Add(check.NoiseNanovolts);
        digest.Add(check.TestSignalPermille);
        digest.Add(check.Ohms);
        amplifier.Start(6, AmplifierInput.Electrodes, 0xFF);
        var frame = new Frame(amplifier.Channels);
        for (int n = 0; n < 2200; n++)
        {
            Read(amplifier, frame);
            digest.Add(frame.Counts);
            digest.Add((frame.Railed << 32) | (frame.LeadOff << 8) | (long)frame.Marks);
        }

        return digest;
    }

    public static Digest ModelLoad()
    {
        var digest = new Digest();
        var check = Load().NewKnownAnswerCheck();
        while (!check.Step())
        {
        }

        digest.Add(check.Answer);
        digest.Add(check.Passed ? 1 : 0);
        byte[] image = KnownModel.Image();
        for (int at = 0; at < image.Length; at += 13)
        {
            image[at] ^= 0x80;
            ModelImage.Load(image, 0, image.Length, out ModelError error);
            digest.Add((int)error);
            image[at] ^= 0x80;
        }

        return digest;
    }

    public static Digest SignalPath()
    {
        var digest = new Digest();
        var runtime = Runtime.For(Load());
        runtime.Apply(ControlKind.Adaptation, (int)AdaptationMode.Off, 0);
        Run(runtime, Start(), 2000, digest);
        return digest;
    }

    public static Digest Adaptation()
    {
        var digest = new Digest();
        IAmplifier amplifier = Start();
        var runtime = Runtime.For(Load());
        runtime.Apply(ControlKind.FalseCommandBudget, 16 * Decision.One, 100);
        runtime.Apply(ControlKind.Freeze, 1, 4800);
        runtime.Apply(ControlKind.Freeze, 0, 5300);
        Run(runtime, amplifier, 4567, digest);

        var state = new ByteWriter(new byte[runtime.StateBytes]);
        runtime.Save(state);
        digest.Add(state.Buffer, 0, state.Position - 4);
        runtime = Runtime.For(runtime.Model);
        digest.Add(runtime.Restore(new ByteReader(state.Buffer, 0, state.Position)) ? 1 : 0);
        Run(runtime, amplifier, 5433, digest);
        return digest;
    }

    private static Model Load()
    {
        byte[] image = KnownModel.Image();
        return ModelImage.Load(image, 0, image.Length, out ModelError error)
            ?? throw new InvalidOperationException(ModelErrors.Describe(error));
    }

    private static IAmplifier Start()
    {
        IAmplifier amplifier = new ScriptedChip().Amplifier;
        amplifier.Start(Gains.Default, AmplifierInput.Electrodes, 0xFF);
        return amplifier;
    }

    private static void Run(Runtime runtime, IAmplifier amplifier, int frames, Digest digest)
    {
        var frame = new Frame(amplifier.Channels);
        for (int n = 0; n < frames; n++)
        {
            Read(amplifier, frame);
            if (runtime.Push(frame))
            {
                digest.Add(runtime.Decision);
            }
        }
    }

    private static void Read(IAmplifier amplifier, Frame frame)
    {
        while (!amplifier.TryRead(frame))
        {
            if (amplifier.Fault != AmplifierFault.None)
            {
                throw new InvalidOperationException(AmplifierFaults.Name(amplifier.Fault));
            }
        }
    }
}
