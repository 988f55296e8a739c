using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Exporters.Json;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using EdgeBci.Benchmarks;
using EdgeBci.Benchmarks.Table;
using Perfolizer.Horology;

if (args is ["table", string repository, string physionet, .. string[] parts])
{
    return SpeedTable.Print(repository, physionet, parts);
}

// The one row that needs nothing but a C compiler.
if (args is ["frame"])
{
    foreach ((string name, double nanoseconds) in FrameBenchmarks.InTurn())
    {
        Console.WriteLine($"{name}: {nanoseconds:0.0} ns a frame");
    }

    return 0;
}

if (args is ["serve", string tool, string model])
{
    double[] delays = await ServeLatency.Measure(tool, model);
    double median = delays[delays.Length / 2];
    Console.WriteLine($"{delays.Length} decisions: median {median:0.00} ms, "
        + $"95% within {delays[delays.Length * 95 / 100]:0.00} ms, worst {delays[^1]:0.00} ms");
    return median < 10 ? 0 : 1;
}

// For a profiler.
if (args is ["warm", .. string[] files])
{
    Console.WriteLine($"{WarmTraining.Seconds(files):0.0000} s");
    return 0;
}

// In this process, since a separate build of each benchmark takes longer than all the measuring.
Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance)
    .WithIterationTime(TimeInterval.FromMilliseconds(100)).WithWarmupCount(15).WithIterationCount(25);
ManualConfig config = ManualConfig.CreateEmpty()
    .AddJob(job.AsDefault())
    .AddLogger(ConsoleLogger.Default)
    .AddExporter(JsonExporter.Brief)
    .AddColumnProvider(DefaultColumnProviders.Instance)
    .AddColumn(StatisticColumn.Median, StatisticColumn.Min)
    .WithOptions(ConfigOptions.DisableLogFile);
var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args is [] ? ["--filter", "*"] : args, config);
return summaries.All(summary => !summary.HasCriticalValidationErrors && summary.Reports.All(report => report.Success)) ? 0 : 1;
