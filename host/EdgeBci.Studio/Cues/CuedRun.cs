using EdgeBci.Core;
using EdgeBci.Recordings.Writing;
using EdgeBci.Training.Calibrations;

namespace EdgeBci.Studio.Cues;

/// <param name="Prompt">The number that the page reports once it has shown this prompt.</param>
internal sealed record RunView(
    RunKind Kind, RunPhase Phase, int? Prompt, int Side, IReadOnlyList<string> Classes, int Done, int Total,
    IReadOnlyList<int> Usable, string? Note, GameScore? Score, RoundScore? Asks, Message? Summary)
{
    /// <summary>The usable trials of each class that training needs.</summary>
    public int Fewest { get; } = Calibration.FewestTrialsOfAClass;
}

/// <summary>
/// Takes a wearer through a plan's prompts, and records. A prompt is offered to the page, and begins when the page reports
/// that it has reached the screen; all timing is by the amplifier's clock. Any thread may call it.
/// </summary>
internal sealed class CuedRun : IActivity, IDisposable
{
    private const int UnseenMilliseconds = 15_000;
    private const int AbandonedMilliseconds = 30 * 60_000;
    private const double RestAfterInterruption = 3;

    private static int _promptsOffered;

    private readonly Lock _gate = new();
    private readonly BdfLayout _layout;
    private readonly string _path;
    private readonly ICueClock _clock;
    private readonly List<Prompt> _toCome;
    private readonly TrialLog _log;
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private RunFile _file;
    private RunPhase _phase = RunPhase.Ready;
    private (int Number, long Expires)? _offer;
    private Func<double?>? _onset;
    private double? _restUntil;
    private double _restSeconds = RunPlan.LeadInSeconds;
    private long _abandonedAt;
    private string? _note;
    private Message? _summary;

    public CuedRun(RunPlan plan, BdfLayout layout, string path, ICueClock clock)
    {
        (Plan, _layout, _path, _clock) = (plan, layout, path, clock);
        _toCome = [.. plan.Prompts];
        _log = new TrialLog(plan, layout);
        _file =
            new RunFile(plan.Prompts[0].Phase == RunPhase.Cue ? path : $"{Path.ChangeExtension(path, null)}-eyes.bdf", layout);
        clock.Interrupt();
    }

    public RunPlan Plan { get; }

    public bool Finished => _summary is not null;

    public Task Ended => _ended.Task;

    /// <summary>Whether it ran to its plan's end.</summary>
    public bool Completed { get; private set; }

    /// <summary>The recording's name, once it is finished and if it holds a trial.</summary>
    public string? SavedAs { get; private set; }

    public string? EyesSavedAs { get; private set; }

    public void Take(long sample, Frame frame) => WhileRunning(() =>
    {
        _file.Write(sample, frame);
        _log.Take(sample, frame);
    });

    public void Take(long sample, Decision decision) => WhileRunning(() => _log.Take(sample, decision));

    /// <summary>Moves on if it is time to. Call it often.</summary>
    public void Advance() => WhileRunning(() =>
    {
        if (_phase == RunPhase.Paused && Environment.TickCount64 > _abandonedAt)
        {
            End("It was paused for half an hour.");
        }

        if (_phase is RunPhase.Paused or RunPhase.Finished || _clock.Now is not { } now)
        {
            return;
        }

        if (_offer is { } offer)
        {
            if (Environment.TickCount64 > offer.Expires)
            {
                Interrupt(RunPhase.Paused, "The cues could not be seen, so they have stopped.");
            }
        }
        else if (_onset is not null)
        {
            if (_onset() is { } onset && now >= onset + (_toCome[0].Seconds * _layout.Rate))
            {
                Complete(onset);
            }
        }
        else if (now >= (_restUntil ??= now + (_restSeconds * _layout.Rate)))
        {
            EndRest();
        }
    });

    /// <returns>The prompt, if it begins now.</returns>
    public Prompt? Shown(int prompt, long timestamp)
    {
        Prompt? begun = null;
        WhileRunning(() =>
        {
            if (_offer?.Number == prompt)
            {
                (begun, _offer, _onset) = (_toCome[0], null, _clock.Begin(_toCome[0], timestamp));
                _log.Begin(begun, _onset());
            }
        });
        return begun;
    }

    /// <summary>A prompt that is cut short comes again.</summary>
    public void Pause(string why = "Take your time. The recording so far is saved.") =>
        WhileRunning(() => Interrupt(RunPhase.Paused, why));

    public void Resume() =>
        WhileRunning(() => (_phase, _note) = _phase == RunPhase.Paused ? (RunPhase.Ready, null) : (_phase, _note));

    /// <summary>Drops the prompt on the screen or, if there is none, the last trial, and gives it again.</summary>
    public void Redo() => WhileRunning(() =>
    {
        string note = "There is no trial to take back.";
        if (_onset is not null)
        {
            _log.KeepLast();
            note = "That one will come again.";
        }
        else if (_log.TakeBackLast() is { } trial)
        {
            _file.Annotate(trial.Onset, trial.Prompt.Seconds, "BAD_redo");
            _toCome.Insert(0, trial.Prompt);
            note = $"Trial {_log.Done + 1} is taken back, and will come again.";
        }

        Interrupt(_phase == RunPhase.Paused ? RunPhase.Paused : RunPhase.Ready, note);
    });

    public void Finish(string? mishap = null) => WhileRunning(() => End(mishap));

    public void Dispose() => Finish();

    public RunView View()
    {
        lock (_gate)
        {
            return new RunView(
                Plan.Kind, _phase, _offer?.Number, _phase == RunPhase.Cue ? _toCome[0].Side : -1,
                Plan.Classes, _log.Done, Plan.Trials,
                _log.Usable(), _phase is RunPhase.Paused or RunPhase.Ready ? _note : _log.LastFault,
                _log.Score(), _log.Asks(), _summary);
        }
    }

    private void WhileRunning(Action work)
    {
        lock (_gate)
        {
            try
            {
                if (!Finished)
                {
                    work();
                }
            }
            catch (Exception error) when (error is IOException or InputException)
            {
                End($"The recording could not be written: {error.Message}");
            }
        }
    }

    private void EndRest()
    {
        if (_toCome.Count > 0)
        {
            (_phase, _offer) =
                (_toCome[0].Phase, (Interlocked.Increment(ref _promptsOffered), Environment.TickCount64 + UnseenMilliseconds));
        }
        else if (_file.End >= _restUntil)
        {
            Completed = true;
            End(null);
        }
    }

    private void Complete(double onset)
    {
        Prompt prompt = _toCome[0];
        _toCome.RemoveAt(0);
        _file.Annotate(onset, prompt.Seconds, prompt.Code);
        _log.Complete(prompt, onset);
        _phase = prompt.RestSeconds >= RunPlan.BreakSeconds ? RunPhase.Break : RunPhase.Rest;
        (_onset, _restUntil) = (null, onset + ((prompt.Seconds + prompt.RestSeconds) * _layout.Rate));

        // The eyes have a file of their own, which invariant CSP takes as its disturbance.
        if (prompt.Phase == RunPhase.EyesClosed)
        {
            _file.Dispose();
            (EyesSavedAs, _phase) = (_file.Name, RunPhase.Ready);
            _file = new RunFile(_path, _layout);
        }
    }

    private void Interrupt(RunPhase next, string? note)
    {
        if (_onset?.Invoke() is { } onset && _clock.Now is { } now)
        {
            _file.Annotate(onset, Math.Max(0, now - onset) / _layout.Rate, "BAD_interrupted");
        }

        _clock.Interrupt();
        _log.Interrupt();
        _abandonedAt = Environment.TickCount64 + AbandonedMilliseconds;
        (_phase, _note, _offer, _onset, _restUntil, _restSeconds) = (next, note, null, null, null, RestAfterInterruption);
    }

    private void End(string? mishap)
    {
        try
        {
            using (_file)
            {
                Interrupt(RunPhase.Finished, null);
            }
        }
        catch (IOException error)
        {
            mishap ??= $"The recording's end could not be written: {error.Message}";
        }

        _phase = RunPhase.Finished;
        SavedAs = _log.Done > 0 ? _file.Name : null;
        _summary = _log.Summary(_file.Name, mishap);
        _ended.TrySetResult();
    }
}
