using EdgeBci.Link.Devices;
using EdgeBci.Recordings;
using EdgeBci.Studio.Cues;
using EdgeBci.Studio.Files;
using EdgeBci.Studio.Live;
using EdgeBci.Studio.Playing;
using EdgeBci.Studio.Spelling;

namespace EdgeBci.Studio.Serving;

/// <summary>
/// All that one studio holds: a wearer's folder, at most one headset, and what the wearer is doing. Any thread may call it.
/// </summary>
internal sealed class Workbench : IDisposable
{
    private readonly LinkOptions _link;
    private readonly Lock _gate = new();
    private readonly List<CuedRun> _sitting = [];
    private readonly WearerFolders _wearers;
    private volatile Workshop _workshop;
    private volatile Lesson? _lesson;
    private volatile Speller? _speller;
    private volatile ConnectedHeadset? _headset;
    private volatile string? _connecting;
    private SimulatedPerson? _person;
    private Port[] _ports = [];
    private int _viewers;

    public Workbench(StudioOptions options)
    {
        _link = options.Link;
        _workshop = new Workshop(new WorkingFolder(options.Folder), null);
        _wearers = new WearerFolders(Folder);
        FindPorts();
        if (options.Device is not null)
        {
            Connect(options.Device);
        }
    }

    public WorkingFolder Folder => _workshop.Folder;

    public Workshop Workshop => _workshop;

    /// <summary>The latest, which may have finished.</summary>
    public CuedRun? Run { get; private set; }

    public ConnectedHeadset Headset =>
        _headset ?? throw new InputException("No headset is connected. Connect one first.");

    public SimulatedPerson Person => Headset.Person ?? throw new InputException("Only the simulated wearer can be told that.");

    public double? Rate => _headset?.View().Board?.Rate;

    public void FindPorts() => _ports =
    [
        .. PortFinder.Find().Select(found => found.Address == SimulatedPerson.Address
            ? new Port(found.Address, "Simulated wearer", "No hardware needed. It follows the cues, as you would.")
            : new Port(found.Address, found.Address, found.Description)),
    ];

    public void Connect(string address)
    {
        lock (_gate)
        {
            Disconnect();
            _connecting = address;
            try
            {
                _headset = new ConnectedHeadset(
                    address, _link, address == SimulatedPerson.Address ? _person ??= new SimulatedPerson(_link) : null);
            }
            finally
            {
                _connecting = null;
            }
        }
    }

    public void Disconnect()
    {
        lock (_gate)
        {
            _lesson?.Finish();
            Interlocked.Exchange(ref _headset, null)?.Dispose();
            ForgetSitting();
        }
    }

    public void ChooseWearer(string name)
    {
        lock (_gate)
        {
            if (Run is { Finished: false } || _lesson is { Finished: false } || _speller is { Finished: false }
                || Workshop.Training.Running || Workshop.Explaining.Running)
            {
                throw new InputException("Something is under way for this wearer. Finish it first.");
            }

            (string? wearer, WorkingFolder folder) = _wearers.Open(name);
            _workshop = new Workshop(folder, wearer);
            ForgetSitting();
        }
    }

    /// <summary>The simulated wearer puts the headset on afresh. It keeps its model.</summary>
    public void SkipToTomorrow()
    {
        lock (_gate)
        {
            Person.Day++;
            Connect(SimulatedPerson.Address);
        }
    }

    public void Start(RunPlan plan) => Begin(headset => Start(headset, plan));

    public void Learn() => Begin(headset =>
    {
        headset.AskBetweenRuns(_ => { });
        _lesson = new Lesson(headset, Workshop, plan => Start(headset, plan));
    });

    public void Spell(string word) => Begin(headset => _speller = headset.Spell(word));

    public void Shown(int prompt, long timestamp) => _headset?.Shown(prompt, timestamp);

    /// <summary>Ends whatever the wearer is doing.</summary>
    public void Stop()
    {
        foreach (IActivity? activity in (IActivity?[])[_lesson, _speller, Run])
        {
            activity?.Finish();
        }
    }

    public Viewer View() => new(this);

    public void Dispose()
    {
        Disconnect();
        _person?.Dispose();
    }

    private void Begin(Action<ConnectedHeadset> begin)
    {
        lock (_gate)
        {
            begin(_lesson is { Finished: false } ? throw new InputException("Play is under way. Stop it first.") : Headset);
        }
    }

    private CuedRun Start(ConnectedHeadset headset, RunPlan plan)
    {
        CuedRun run = Run = headset.Start(plan, Folder);
        lock (_sitting)
        {
            _sitting.Add(run);
        }

        return run;
    }

    private void ForgetSitting()
    {
        (Run, _lesson, _speller) = (null, null, null);
        lock (_sitting)
        {
            _sitting.Clear();
        }
    }

    /// <summary>A game's result says nothing of another model than the one that it was played with.</summary>
    private RunView? RunPart(DeviceLink? link) => Run is { Finished: true, Plan: { Kind: RunKind.Game, Model: { } played } }
        && link is not null && played.Checksum != link.Model?.Checksum
            ? null
            : Run?.View();

    /// <summary>The folder, with this sitting's calibrations of the latest task picked out for training.</summary>
    private object FolderPart()
    {
        FolderListing listing = Folder.Listing;
        lock (_sitting)
        {
            CuedRun[] all = [.. _sitting.Where(run => run is { Plan.Kind: RunKind.Calibration, SavedAs: not null })];
            CuedRun[] alike = [.. all.Where(run => run.Plan.Classes.SequenceEqual(all[^1].Plan.Classes))];
            IEnumerable<string?> suggested = alike.Length > 0
                ? alike.Select(run => run.SavedAs)
                : listing.Recordings.Select(file => file.Name)
                    .Where(name => name.StartsWith("calibration", StringComparison.Ordinal)).Take(1);
            return new
            {
                Folder.Path,
                listing.Recordings,
                listing.Models,
                listing.Reports,
                Workshop.Wearer,
                Wearers = _wearers.Names(),
                Calibrations = suggested.ToArray(),
                Eyes = all.Select(run => run.EyesSavedAs).LastOrDefault(name => name is not null),
            };
        }
    }

    /// <summary>One open page. When the last has gone, nobody sees the cues, so a run pauses until one is back.</summary>
    internal sealed class Viewer : IDisposable
    {
        private readonly Workbench _bench;
        private TraceChunk? _traces;

        public Viewer(Workbench bench)
        {
            _bench = bench;
            Interlocked.Increment(ref bench._viewers);
        }

        public IEnumerable<(string Name, object? Value)> Parts()
        {
            ConnectedHeadset? headset = _bench._headset;
            DeviceLink? link = headset?.Link;
            _traces = link?.Traces.After(_traces) ?? _traces;
            return
            [
                ("ports", _bench._ports),
                ("methods", Workshop.Methods),
                ("link", headset?.View()
                    ?? new LinkView(_bench._connecting is null ? LinkPhase.None : LinkPhase.Connecting, _bench._connecting)),
                ("check", link?.SelfTest),
                ("device", link?.View(_bench.Folder.Listing)),
                ("fit", link?.Fit()),
                .. _traces is null ? [] : new (string, object?)[] { ("traces", _traces) },
                ("decision", link?.Decision),
                ("run", _bench.RunPart(link)),
                ("lesson", _bench._lesson?.View),
                ("speller", _bench._speller?.View()),
                ("codes", _bench.Workshop.Codes),
                ("folder", _bench.FolderPart()),
                ("training", _bench.Workshop.Training.View()),
                ("explanation", _bench.Workshop.Explaining.View()),
            ];
        }

        public void Dispose()
        {
            if (Interlocked.Decrement(ref _bench._viewers) == 0)
            {
                _bench.Run?.Pause("The page was closed or reloaded. The recording so far is saved, and you can go on.");
                _bench._speller?.Finish("The page was closed.");
            }
        }
    }

    private sealed record Port(string Address, string Name, string Description);
}
