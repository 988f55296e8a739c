using System.Globalization;
using System.Reflection;
using System.Runtime.Loader;

namespace EdgeBci.Portability.Tests.Counting;

/// <summary>
/// The IL instructions that Core and Device execute a frame. Simulators, fakes and the core library are not counted.
/// </summary>
internal sealed record InstructionCount(double Mean, long Worst, string Report)
{
    private const int ProfileLines = 25;

    /// <summary>
    /// Runs a static method, which marks its frames on the <see cref="Tally"/>, against instrumented copies of the two.
    /// </summary>
    public static InstructionCount Of(Delegate scenario, params object[] arguments)
    {
        var context = new InstrumentedContext();
        Module tests = context.LoadFromAssemblyName(typeof(Tally).Assembly.GetName()).ManifestModule;
        tests.ResolveMethod(scenario.Method.MetadataToken).Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
        (long frames, long[] total, long[] worst) =
            ((long, long[], long[]))tests.GetType(typeof(Tally).FullName).GetMethod(nameof(Tally.Result)).Invoke(null, null);

        double mean = (double)total.Sum() / frames;
        IEnumerable<string> profile = Enumerable.Range(0, context.Methods.Count).Where(method => total[method] > 0)
            .OrderByDescending(method => Math.Max((double)total[method] / frames, worst[method] / 10.0)).Take(ProfileLines)
            .Select(method => Line((double)total[method] / frames, worst[method], context.Methods[method]));
        string heading = $"{scenario.Method.Name}({string.Join(", ", arguments)}), {frames} frames\n    mean   worst";
        return new(mean, worst.Sum(), string.Join('\n', [heading, Line(mean, worst.Sum(), "in all"), .. profile]));
    }

    private static string Line(double mean, long worst, string name) =>
        string.Create(CultureInfo.InvariantCulture, $"{mean,8:F1} {worst,7}  {name}");

    private sealed class InstrumentedContext : AssemblyLoadContext
    {
        public List<string> Methods { get; } = [];

        protected override Assembly Load(AssemblyName name)
        {
            string path = Path.Combine(AppContext.BaseDirectory, name.Name + ".dll");
            return name.Name switch
            {
                "EdgeBci.Core" or "EdgeBci.Device" => LoadFromStream(new MemoryStream(Instrumenter.Rewrite(path, Methods))),
                _ => name.Name.StartsWith("EdgeBci", StringComparison.Ordinal) ? LoadFromAssemblyPath(path) : null,
            };
        }
    }
}
