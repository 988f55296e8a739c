using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Link.Devices;
using EdgeBci.Models.Files;
using EdgeBci.Models.Images;
using EdgeBci.Reports.Pages;
using EdgeBci.Studio.Cues;
using EdgeBci.Studio.Files;
using EdgeBci.Studio.Spelling;

namespace EdgeBci.Studio.Live;

internal enum LinkPhase
{
    None,
    Connecting,
    Connected,
    Lost,
}

internal sealed record LinkView(LinkPhase Phase, string? Address, BoardView? Board = null, string? Problem = null);

/// <param name="WearerDay">The simulated wearer's day, if the studio can tell that wearer what to do.</param>
internal sealed record BoardView(
    string Name, string Firmware, bool Simulated, int Rate, IReadOnlyList<string> Channels, int? WearerDay);

/// <summary>A device that the studio stays connected to. When its link is lost, it ends the run and keeps trying.</summary>
internal sealed class ConnectedHeadset : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan StatusPeriod = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryPeriod = TimeSpan.FromSeconds(1);

    private readonly string _address;
    private readonly LinkOptions _options;
    private readonly CancellationTokenSource _stop = new();
    private readonly Lock _betweenRuns = new();
    private readonly Lock _following = new();
    private readonly Thread[] _threads;
    private volatile DeviceLink _link;
    private volatile string? _lost;
    private volatile CuedRun? _run;
    private volatile IActivity? _activity;
    private volatile string? _activityModel;

    /// <exception cref="DeviceException">It cannot be reached now.</exception>
    public ConnectedHeadset(string address, LinkOptions options, SimulatedPerson? person)
    {
        (_address, _options, Person) = (address, person?.Options ?? options, person);
        _link = Open();

        // Asking for the status can wait seconds on a dying link, and frames that have come must reach the disk meanwhile.
        _threads = [new Thread(Listen) { IsBackground = true }, new Thread(Poll) { IsBackground = true }];
        Array.ForEach(_threads, thread => thread.Start());
    }

    public SimulatedPerson? Person { get; }

    /// <summary>Null while the link is lost.</summary>
    public DeviceLink? Link => _lost is null ? _link : null;

    public ModelFile Model => Connected.Model ?? throw new InputException("The headset has no model. Push one first.");

    private DeviceLink Connected =>
        Link ?? throw new DeviceException("The link to the headset is lost. Wait for it to come back.");

    public LinkView View()
    {
        (DeviceLink link, string? lost) = (_link, _lost);
        DeviceInfo info = link.Client.Info;
        var board = new BoardView(info.Board, info.Firmware, info.Simulated, info.Rate, link.Channels, Person?.Day);
        return new LinkView(lost is null ? LinkPhase.Connected : LinkPhase.Lost, _address, board, lost);
    }

    public void Ask(Action<DeviceClient> request)
    {
        request(Connected.Client);
        Follow();
    }

    /// <summary>For a request that would disturb a calibration or a game.</summary>
    public void AskBetweenRuns(Action<DeviceClient> request) => BetweenRuns(() => Ask(request));

    public void Push(WorkingFolder folder, string name) => BetweenRuns(() => Connected.Push(folder.Choice(name), name));

    /// <param name="to">A checksum. If that model runs already, nothing happens, so a repeated request is harmless.</param>
    public void Rollback(string? to) => AskBetweenRuns(client =>
    {
        if (to is null || client.Status().Model != to)
        {
            client.Rollback();
        }
    });

    public void Check() => BetweenRuns(Connected.Check);

    /// <summary>With an electrode off, the run begins paused, and says why.</summary>
    public CuedRun Start(RunPlan plan, WorkingFolder folder) => Begin(plan.Model, (link, clock) =>
    {
        var run = new CuedRun(plan, link.Layout, folder.NewPath(plan.FileStem, ".bdf"), clock);
        if (link.Fit()?.Advice is { Tone: Tone.Bad } advice)
        {
            run.Pause($"{advice.Headline}. {advice.Text} Resume when that is done, or to go on without.");
        }

        return _run = run;
    });

    public Speller Spell(string word) => Begin(Model, (link, clock) => new Speller(link.Client, clock, word));

    /// <summary>In a round, the device is asked at each cue. It is not told what the cue was.</summary>
    public void Shown(int prompt, long timestamp)
    {
        if (_run is { } run && run.Shown(prompt, timestamp) is { } cue && run.Plan.Kind == RunKind.Round)
        {
            Connected.Client.Control(ControlKind.Ask, new Question(cue.Seconds).Value);
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        _activity?.Finish("The headset was disconnected.");
        _link.Dispose();
        Array.ForEach(_threads, thread => thread.Join());

        // A reconnection may have been under way.
        _link.Dispose();
        _stop.Dispose();
    }

    private void BetweenRuns(Action work)
    {
        lock (_betweenRuns)
        {
            if (_activity is { Finished: false })
            {
                throw new InputException("A calibration, a game or spelling is under way. Finish it first.");
            }

            work();
        }
    }

    /// <param name="model">The one that it depends on, if any.</param>
    private T Begin<T>(ModelFile? model, Func<DeviceLink, ICueClock, T> make)
        where T : IActivity
    {
        BetweenRuns(() =>
        {
            Follow();
            lock (_following)
            {
                DeviceLink link = Connected;
                _activity = link.Problem is { } problem
                    ? throw new DeviceException(problem)
                    : make(link, Person ?? (ICueClock)new AmplifierClock(link.Stream.Clock));
                _activityModel = model?.Checksum;
            }
        });
        return (T)_activity!;
    }

    /// <summary>Catches up with whatever this host or another has changed, and ends what cannot go on after that.</summary>
    private void Follow()
    {
        lock (_following)
        {
            DeviceLink link = Connected;
            link.Refresh();
            string? mishap = link.IsOutdated ? "The headset's electrodes or gain were changed."
                : _activityModel is not null && _activityModel != link.Model?.Checksum ? "The headset's model was changed."
                : link.Problem;
            if (mishap is not null)
            {
                _activity?.Finish(mishap);
            }

            if (link.IsOutdated)
            {
                _link = link.Renewed();
            }
        }
    }

    private DeviceLink Open() => new(AnyDevice.Connect(_address, _options), Person is null ? null : Person.Prepare);

    private void Listen()
    {
        while (!_stop.IsCancellationRequested)
        {
            try
            {
                if (_lost is not null)
                {
                    (_link, _lost) = (Open(), null);
                }

                DeviceLink link = _link;
                DeviceEvent? arrived = link.Stream.Next(Tick, _stop.Token);
                Deliver(link, link == _link ? arrived : null);
            }
            catch (Exception error) when (error is DeviceException or InputException)
            {
                _lost = error.Message;
                _activity?.Finish("The link to the headset was lost.");
                _link.Dispose();
                _stop.Token.WaitHandle.WaitOne(RetryPeriod);
            }
        }
    }

    private void Deliver(DeviceLink link, DeviceEvent? arrived)
    {
        if (arrived is FrameBlock block)
        {
            foreach ((int i, Frame frame) in block.Frames.Index())
            {
                Frame used = link.Take(frame);
                _run?.Take(block.First + i, used);
            }
        }
        else if (arrived is DecisionEvent decided)
        {
            link.Take(decided.Decision);
            _run?.Take(decided.Sample, decided.Decision);
        }

        _run?.Advance();
    }

    private void Poll()
    {
        do
        {
            try
            {
                if (Link is { SelfTest: null, Problem: null } && _activity is not { Finished: false })
                {
                    Check();
                }

                Follow();
            }
            catch (Exception error) when (error is DeviceException or InputException)
            {
                // The listener meets the same loss, and deals with it.
            }
        }
        while (!_stop.Token.WaitHandle.WaitOne(StatusPeriod));
    }
}
