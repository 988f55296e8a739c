using System;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Image;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Conformance;

/// <summary>The parts of the conformance program for format 2. Each gives the digest of all its outputs.</summary>
internal static class Format2Vectors
{
    /// <summary>Each kernel on values of every size, so that some results are held at their limit and some sums wrap.</summary>
    public static Digest Kernels(BlockKernels kernels)
    {
        const int Rows = 6, Width = 4;
        var digest = new Digest();
        int[] input = new int[Rows * Width], state = new int[Rows * Width], output = new int[Rows * Width], taps = new int[6];
        long[] sums = new long[Width * Width];
        for (int shift = 0, random = 1; shift < 32; shift++)
        {
            for (int i = 0; i < input.Length; i++)
            {
                random = (random * 1664525) + 1013904223;
                input[i] = random >> shift;
                taps[i % taps.Length] = random >> (shift & 15);
            }

            digest.Add(kernels.Fir(input, 5, 1, taps, output, 1, Width, int.MaxValue >> (shift & 7)));
            digest.Add(output);
            digest.Add(kernels.BandPass(input, taps, state, output, Rows, Width));
            digest.Add(output);
            digest.Add(kernels.Multiply(state, input, output, 5, 3, Width, 32 - shift, int.MaxValue));
            digest.Add(output);
            kernels.SumProducts(input, sums, Rows, Width, Width);
            kernels.SumSquares(output, sums, Rows, Width);
            foreach (long sum in sums)
            {
                digest.Add(sum);
            }
        }

        return digest;
    }

    /// <summary>The known answer, and then a minute with faults, controls, asks, and a save and restore of the state.</summary>
    public static Digest Session()
    {
        var digest = new Digest();
        Runtime runtime = Start();
        digest.Add(KnownAnswerCheck.Run(runtime.Model).Answer);
        var scalp = new ScriptedScalp();
        while (runtime.Samples < ScriptedScalp.Seconds * ScriptedScalp.Rate)
        {
            if (runtime.Push(scalp.Next()))
            {
                digest.Add(runtime.Decision);
            }

            if (runtime.Samples == 3333)
            {
                var state = new ByteWriter(new byte[runtime.StateBytes]);
                runtime.Save(state);
                digest.Add(state.Buffer, 0, state.Position - 4);
                runtime = Runtime.For(runtime.Model);
                digest.Add(runtime.Restore(new ByteReader(state.Buffer, 0, state.Position)) ? 1 : 0);
            }
        }

        return digest;
    }

    /// <summary>The session's runtime, with its controls waiting.</summary>
    public static Runtime Start()
    {
        byte[] image = KnownFormat2Model.Image();
        var runtime = Runtime.For(ModelImage.Load(image, 0, image.Length, out ModelError error)
            ?? throw new InvalidOperationException(ModelErrors.Describe(error)));
        runtime.Apply(ControlKind.FalseCommandBudget, 10 * Decision.One, 100);
        runtime.Apply(ControlKind.Ask, AskValue.Of(4000, 3 * Decision.One / 5), 700);
        runtime.Apply(ControlKind.Dwell, 250, 2500);
        runtime.Apply(ControlKind.Ask, AskValue.Of(3000, Decision.One - 2), 3000);
        runtime.Apply(ControlKind.Freeze, 1, 3500);
        runtime.Apply(ControlKind.Freeze, 0, 4000);
        runtime.Apply(ControlKind.Reset, 0, 5600);
        return runtime;
    }
}
