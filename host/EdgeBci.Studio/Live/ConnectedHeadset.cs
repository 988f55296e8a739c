using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Link.Devices;
using EdgeBci.Models.Files;
using EdgeBci.Studio.Cues;
using EdgeBci.Studio.Files;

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
    private readonly Thread[] _threads;
    private volatile DeviceLink _link;
    private volatile string? _lost;
    private volatile CuedRun? _run;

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
        DeviceLink link = Connected;
        request(link.Client);
        link.Refresh();
    }

    /// <summary>For a request that would disturb a calibration or a game.</summary>
    public void AskBetweenRuns(Action<DeviceClient> request) => BetweenRuns(() => Ask(request));

    public void Push(WorkingFolder folder, string name) => BetweenRuns(() => Connected.Push(folder.Choice(name), name));

    public void Check() => BetweenRuns(Connected.Check);

    public CuedRun Start(RunPlan plan, WorkingFolder folder)
    {
        BetweenRuns(() =>
        {
            DeviceLink link = Connected;
            _run = link.Problem is { } problem
                ? throw new DeviceException(problem)
                : new CuedRun(
                    plan,
                    link.Layout,
                    folder.NewPath(plan.FileStem, ".bdf"),
                    Person ?? (ICueClock)new AmplifierClock(link.Stream.Clock));
        });
        return _run!;
    }

    public void Dispose()
    {
        _stop.Cancel();
        _run?.Finish("The headset was disconnected.");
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
            if (_run is { Finished: false })
            {
                throw new InputException("A calibration or a game is under way. Finish it first.");
            }

            work();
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

                Deliver(_link.Stream.Next(Tick, _stop.Token));
            }
            catch (Exception error) when (error is DeviceException or InputException)
            {
                _lost = error.Message;
                _run?.Finish("The link to the headset was lost.");
                _link.Dispose();
                _stop.Token.WaitHandle.WaitOne(RetryPeriod);
            }
        }
    }

    private void Deliver(DeviceEvent? arrived)
    {
        if (arrived is FrameBlock block)
        {
            foreach ((int i, Frame frame) in block.Frames.Index())
            {
                Frame used = _link.Take(frame);
                _run?.Take(block.First + i, used);
            }
        }
        else if (arrived is DecisionEvent decided)
        {
            _link.Take(decided.Decision);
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
                if (Link is { SelfTest: null, Problem: null } && _run is not { Finished: false })
                {
                    Check();
                }

                Link?.Refresh();
                if (Link?.Problem is { } problem)
                {
                    _run?.Finish(problem);
                }
            }
            catch (Exception error) when (error is DeviceException or InputException)
            {
                // The listener meets the same loss, and deals with it.
            }
        }
        while (!_stop.Token.WaitHandle.WaitOne(StatusPeriod));
    }
}
