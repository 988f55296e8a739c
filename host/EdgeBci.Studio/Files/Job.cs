namespace EdgeBci.Studio.Files;

/// <summary>Long work, one piece at a time. Its result is kept, so that a page which is reloaded still shows it.</summary>
internal sealed class Job(string name) : IProgress<double>
{
    private int _running;
    private double _progress;
    private object? _result;

    public void Run(Func<object?> work)
    {
        if (Interlocked.Exchange(ref _running, 1) == 1)
        {
            throw new InputException($"{name} is under way. Wait for it to finish.");
        }

        try
        {
            (_progress, _result) = (0, null);
            _result = work();
        }
        finally
        {
            Volatile.Write(ref _running, 0);
        }
    }

    public void Report(double value) => _progress = value;

    public object View() =>
        new { Running = Volatile.Read(ref _running) == 1, Progress = Math.Round(_progress, 2), Result = _result };
}
