using EdgeBci.Link.Devices;
using EdgeBci.Studio.Cues;
using EdgeBci.Studio.Files;
using EdgeBci.Studio.Live;

namespace EdgeBci.Studio.Serving;

/// <summary>
/// All that one studio holds: a folder, at most one headset, and at most one run of cues. Any thread may call it.
/// </summary>
internal sealed class Workbench : IDisposable
{
    private readonly LinkOptions _link;
    private readonly Lock _gate = new();
    private readonly List<CuedRun> _sitting = [];
    private volatile ConnectedHeadset? _headset;
    private volatile string? _connecting;
    private SimulatedPerson? _person;
    private Port[] _ports = [];
    private int _viewers;

    public Workbench(StudioOptions options)
    {
        _link = options.Link;
        Folder = new WorkingFolder(options.Folder);
        Workshop = new Workshop(Folder);
        FindPorts();
        if (options.Device is not null)
        {
            Connect(options.Device);
        }
    }

    public WorkingFolder Folder { get; }

    public Workshop Workshop { get; }

    /// <summary>The latest, which may have finished.</summary>
    public CuedRun? Run { get; private set; }

    public ConnectedHeadset Headset =>
        _headset ?? throw new InputException("No headset is connected. Connect one first.");

    public SimulatedPerson Person => Headset.Person ?? throw new InputException("Only the simulated wearer can be told that.");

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
            Interlocked.Exchange(ref _headset, null)?.Dispose();
            lock (_sitting)
            {
                _sitting.Clear();
            }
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

    public void Start(RunPlan plan)
    {
        lock (_gate)
        {
            Run = Headset.Start(plan, Folder);
            lock (_sitting)
            {
                _sitting.Add(Run);
            }
        }
    }

    public Viewer View() => new(this);

    public void Dispose()
    {
        Disconnect();
        _person?.Dispose();
    }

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
                Calibrations = suggested.ToArray(),
                Eyes = all.Select(run => run.EyesSavedAs).LastOrDefault(name => name is not null),
            };
        }
    }

    /// <summary>One open page. When the last has gone, nobody sees the cues, so a run ends.</summary>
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
                ("run", _bench.Run?.View()),
                ("folder", _bench.FolderPart()),
                ("training", _bench.Workshop.Training.View()),
                ("explanation", _bench.Workshop.Explaining.View()),
            ];
        }

        public void Dispose()
        {
            if (Interlocked.Decrement(ref _bench._viewers) == 0)
            {
                _bench.Run?.Finish("The page was closed.");
            }
        }
    }

    private sealed record Port(string Address, string Name, string Description);
}
