namespace EdgeBci.Portability.Tests.Counting;

/// <summary>
/// The IL instructions that instrumented code has executed, by method. Each <see cref="InstructionCount"/> has its own copy.
/// </summary>
public static class Tally
{
    private const int MaxMethods = 4096;

    private static readonly long[] Frame = new long[MaxMethods];
    private static readonly long[] Total = new long[MaxMethods];
    private static readonly long[] Worst = new long[MaxMethods];
    private static long _frames;
    private static long _worst;

    /// <summary>Calls of Array.Copy and its like, which are native in nanoFramework.</summary>
    public static long ArrayCalls { get; private set; }

    public static void AddArrayCall() => ArrayCalls++;

    public static void Add(int method, int instructions) => Frame[method] += instructions;

    /// <summary>Leaves out what has run since the last frame ended.</summary>
    public static void BeginFrame() => Array.Clear(Frame);

    public static void EndFrame()
    {
        long sum = 0;
        for (int method = 0; method < MaxMethods; method++)
        {
            sum += Frame[method];
            Total[method] += Frame[method];
        }

        if (sum > _worst)
        {
            _worst = sum;
            Frame.CopyTo(Worst, 0);
        }

        _frames++;
        BeginFrame();
    }

    public static (long Frames, long[] Total, long[] Worst) Result() => (_frames, Total, Worst);
}
