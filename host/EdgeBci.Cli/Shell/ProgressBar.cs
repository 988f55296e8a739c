using Spectre.Console;

namespace EdgeBci.Cli.Shell;

/// <summary>A bar on standard error, for a person who is watching. Work that ends within half a second never shows one.</summary>
internal static class ProgressBar
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.1);

    public static T WithProgress<T>(this Terminal terminal, string label, Func<IProgress<double>?, T> work)
    {
        if (!terminal.Interactive)
        {
            return work(null);
        }

        var latest = new Latest();
        Task<T> task = Task.Factory.StartNew(() => work(latest), TaskCreationOptions.LongRunning);
        if (Task.WaitAny([task], Patience) < 0)
        {
            Show(label, latest, task);
        }

        return task.GetAwaiter().GetResult();
    }

    private static void Show(string label, Latest latest, Task task) => AnsiConsole
        .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) })
        .Progress()
        .AutoClear(true)
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
        .Start(context =>
        {
            ProgressTask bar = context.AddTask(Markup.Escape(label), maxValue: 1);
            while (Task.WaitAny([task], Refresh) < 0)
            {
                bar.Value = latest.Value;
            }
        });

    private sealed class Latest : IProgress<double>
    {
        private double _value;

        public double Value => Volatile.Read(ref _value);

        public void Report(double value) => Volatile.Write(ref _value, value);
    }
}
