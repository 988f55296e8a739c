using System.Diagnostics;
using System.Runtime.InteropServices;
using EdgeBci.Models.Design;

namespace EdgeBci.Benchmarks;

/// <summary>A peer in C: a shared library with the two functions of <c>Peers/pipeline.c</c>.</summary>
internal sealed class CPipeline
{
    /// <summary>Stands for <c>Peers/pipeline.c</c> itself, in place of a library's path.</summary>
    public const string Plain = "plain C";

    private readonly RunFunction _run;

    /// <summary>Gives the peer the model's bands and spatial filters.</summary>
    public CPipeline(string library, ModelDesign design)
    {
        nint handle = NativeLibrary.Load(library == Plain ? Compile() : library);
        foreach ((int index, BandDesign band) in design.Bands.Index())
        {
            var (first, second) = Butterworth.BandPass(PassBand.Of(band), design.Schedule.Rate);
            double[] weights = (band.Filters * band.Whitener).NormalizeRows(1).ToRowMajorArray();
            Export<LoadFunction>(handle, "pipeline_load")(
                index, [.. Q30(first), .. Q30(second)], [.. weights.Select(weight => (int)(weight * int.MaxValue))],
                band.Filters.RowCount);
        }

        _run = Export<RunFunction>(handle, "pipeline_run");
    }

    private delegate void LoadFunction(int band, int[] coefficients, int[] weights, int filters);

    private delegate long RunFunction(int[] counts, int frames);

    public long Run(int[] counts, int frames) => _run(counts, frames);

    private static T Export<T>(nint library, string name) =>
        Marshal.GetDelegateForFunctionPointer<T>(NativeLibrary.GetExport(library, name));

    private static IEnumerable<int> Q30(BandPassSection section) =>
        ((double[])[section.Gain, 0, -section.Gain, -section.A1, -section.A2])
            .Select(value => (int)Math.Round(value * (1 << 30)));

    private static string Compile()
    {
        string source = Path.Combine(AppContext.BaseDirectory, "Peers", "pipeline.c");
        string library = Path.ChangeExtension(source, ".so");
        using var compiler = Process.Start("cc", ["-O2", "-shared", "-fPIC", source, "-o", library]);
        compiler.WaitForExit();
        return compiler.ExitCode == 0 ? library : throw new InvalidOperationException($"cc could not build {source}.");
    }
}
