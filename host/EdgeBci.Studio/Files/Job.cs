namespace EdgeBci.Studio.Files;

/// <summary>Long work, one piece at a time. Its result is kept, so that a page which is reloaded still shows it.</summary>
internal sealed class Job(string name) : IProgress<double>
{
    private int _running;
    private double _progress;
    private object? _result;

    public bool Running => Volatile.Read(ref _running) == 1;

    public void Run(Func<object?> work)
    {
        if (Interlocked.Exchange(ref _running, 1) == 1)
        {
            throw new InputException($"{name} is under way. Wait for it to finish.");
        }

        try
        {
            // Work that fails, or that has nothing to show, leaves the last result standing.
            _progress = 0;
            _result = work() ?? _result;
        }
        finally
        {
            Volatile.Write(ref _running, 0);
        }
    }

    public void Report(double value) => _progress = value;

    public object View() => new { Running, Progress = Math.Round(_progress, 2), Result = _result };
}
