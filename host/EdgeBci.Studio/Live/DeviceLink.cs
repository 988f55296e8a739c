using EdgeBci.Client;
using EdgeBci.Core;
using EdgeBci.Core.Protocol;
using EdgeBci.Models.Design;
using EdgeBci.Models.Files;
using EdgeBci.Recordings.Writing;
using EdgeBci.Reports.Pages;
using EdgeBci.Studio.Files;

namespace EdgeBci.Studio.Live;

/// <summary>One unbroken connection to a device, and the latest of all that it has said.</summary>
internal sealed class DeviceLink : IDisposable
{
    // With the record being filled and the frames on their way, a kill costs under a second.
    private const double RecordSeconds = 0.5;

    private readonly ChannelMap _used;
    private readonly ContactMonitor _contact;
    private readonly Lock _refreshing = new();
    private readonly DeviceConfig _wiring;
    private DeviceConfig _config;
    private DeviceStatus _status;
    private (string Checksum, string Name)? _twin;
    private int _disposed;

    /// <summary>Owns the client, even if this fails.</summary>
    public DeviceLink(DeviceClient client, Action<DeviceClient>? prepare)
    {
        Client = client;
        try
        {
            prepare?.Invoke(client);
            DeviceConfig config = _wiring = _config = client.ReadConfig();
            _used = new ChannelMap([.. config.UsedInputs], config.Channels.Count);
            Channels = [.. _used.Inputs.Select(input => config.Channels[input])];
            Layout = new BdfLayout(client.Info.Rate, Channels, config.Gain) { LongestRecord = RecordSeconds, KeepFlags = true };
            _contact = new ContactMonitor(Channels, Layout.Rate, Layout.Signals[0].Maximum);
            Traces = new TraceBuffer(Channels.Count, Layout.Rate);
            _status = client.Status();
            Refresh();
            Stream = client.Subscribe(Streams.Frames | Streams.Decisions);
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }

    public DeviceClient Client { get; }

    public DeviceStream Stream { get; }

    /// <summary>The inputs that have an electrode.</summary>
    public IReadOnlyList<string> Channels { get; }

    public BdfLayout Layout { get; }

    public TraceBuffer Traces { get; }

    public ModelFile? Model { get; private set; }

    /// <summary>The checksum of the model that is kept for rollback.</summary>
    public string? PreviousModel => _status.PreviousModel;

    public SelfTestView? SelfTest { get; private set; }

    public DecisionView? Decision { get; private set; }

    /// <summary>Whether the montage or the gain has been changed since, by any host.</summary>
    public bool IsOutdated => _config.Gain != _wiring.Gain || !_config.Channels.SequenceEqual(_wiring.Channels);

    /// <summary>Why the amplifier gives no signal, if it gives none.</summary>
    public string? Problem =>
        _status.Raw.State is DeviceState.NoAmplifier or DeviceState.NoData ? FieldNames.Vocabulary.Say(_status.Advice) : null;

    /// <summary>Gives back the inputs that have an electrode, in a frame that holds until the next call.</summary>
    public Frame Take(Frame frame)
    {
        Frame used = _used.Apply(frame);
        _contact.Add(used);
        Traces.Add(used);
        return used;
    }

    public void Take(Decision decision) => Decision = DecisionView.After(Decision, decision, Model?.Channels ?? []);

    /// <summary>Null while there is no signal. Poor contact comes first, since it can look like any other fault.</summary>
    public FitView? Fit()
    {
        FitView? fit = Problem is null ? _contact.View(Model, SelfTest?.Inputs) : null;
        return fit is { Advice.Tone: not Tone.Bad } && Decision?.Misfit is { } misfit ? fit with { Advice = misfit } : fit;
    }

    /// <summary>The same connection, with the present montage and gain. This one is of no more use.</summary>
    public DeviceLink Renewed()
    {
        Stream.Dispose();
        return new DeviceLink(Client, null) { _twin = _twin };
    }

    public void Check()
    {
        SelfTest = SelfTestView.Running;
        try
        {
            SelfTest = SelfTestView.Of(Client.RunSelfTest(), _used.Inputs, Channels);
        }
        catch (DeviceException error)
        {
            SelfTest = SelfTestView.Refused(error.Message);
            throw;
        }
    }

    public void Push(ModelChoice choice, string name)
    {
        ModelFile model = choice.For(Client);
        Client.Push(model.Image);
        _twin = model == choice.Model ? _twin : (model.Checksum, $"the format 1 twin of {name}");
        Refresh();
    }

    /// <summary>Asks for the status and the settings, and for the model if another has been installed.</summary>
    public void Refresh()
    {
        lock (_refreshing)
        {
            DeviceStatus status = Client.Status();
            ModelFile? model = status.Raw.State == DeviceState.ModelUnusable ? null : Client.StoredModel(status);
            if (model != Model || Problem is not null)
            {
                (Model, Decision) = (model, null);
            }

            (_status, _config) = (status, Client.ReadConfig());
        }
    }

    public object View(FolderListing folder)
    {
        (DeviceStatus status, ModelFile? model) = (_status, Model);
        string? Named(string? checksum) =>
            folder.Models.FirstOrDefault(file => checksum is not null && file.Checksum == checksum)?.Name
            ?? (_twin?.Checksum == checksum ? _twin?.Name : null);
        return new
        {
            Model = model is null
                ? null
                : new
                {
                    model.Checksum,
                    model.Method,
                    model.Provenance.Wearer,
                    Classes = model.ClassNames,
                    Rest = RestClass.Of(model.ClassNames),
                    File = Named(model.Checksum),
                },
            PreviousChecksum = status.PreviousModel,
            Previous = Named(status.PreviousModel) ?? status.PreviousModel,
            Format1Only = !Client.Info.Runs(2),
            status.Frozen,
            status.Armed,
            Setup = HeadsetSetup.Of(_config),
            FalsePerMinute = status.FalseCommandsPerMinute > 0
                ? status.FalseCommandsPerMinute
                : Math.Round((double)(model?.Model.Budget ?? 0) / Core.Decision.One, 4),
            Problem = status.Raw.State == DeviceState.ModelUnusable ? FieldNames.Vocabulary.Say(status.Advice) : Problem,
        };
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 0)
        {
            Client.Dispose();
        }
    }
}
