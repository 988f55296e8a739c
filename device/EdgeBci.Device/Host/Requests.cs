using System;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Protocol;
using EdgeBci.Device.Loop;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Host;

/// <summary>
/// Carries out one host's requests, and holds what that host has begun. A handler fills the reply and returns null, or returns
/// the job that will. It reads its whole request before it changes anything.
/// </summary>
internal sealed class Requests(Headset headset, EventQueue events, PacketDecoder decoder, Reply reply)
{
    private readonly StatusMessage _status = new();
    private SlotRecord? _upload;
    private Injection? _injection;
    private bool _hasTestSignal;
    private bool _hasReserved;
    private bool _hostIsRelease1;

    public bool Greeted { get; private set; }

    public IJob? Handle(PacketType type, ByteReader request) => type switch
    {
        PacketType.Check or PacketType.TestSignal when !headset.Sampler.HasSelfTest => Refuse(Refusal.NoSelfTest),
        PacketType.Hello => Greet(request),
        _ when !Greeted => Refuse(Refusal.NotGreeted),
        PacketType.Status => Report(),
        PacketType.Identify => Identify(),
        PacketType.Subscribe or PacketType.Arm or PacketType.TestSignal => Switch(type, request.Byte(), request),
        PacketType.Control or PacketType.ControlInjection => Control(type, (ControlKind)request.Byte(), request.Int32(), request),
        PacketType.ReadAnswer => ReadAnswer(request.Int32(), request.Byte() != 0, request),
        PacketType.ReadSettings => ReadSettings(),
        PacketType.WriteSettings => WriteSettings(request),
        PacketType.BeginUpload => BeginUpload(request.Int32()),
        PacketType.Upload => Upload(request.Int32(), request),
        PacketType.Install => _upload == null ? Refuse(Refusal.Malformed) : Install(TakeUpload()),
        PacketType.Rollback => headset.Models.Previous == null
            ? Refuse(Refusal.NoPreviousModel)
            : Install(headset.Models.Previous.Copy()),
        PacketType.ReadModel => ReadModel(request.Int32()),
        PacketType.BeginInjection => _upload == null
            ? Refuse(Refusal.Malformed)
            : UseInjection(new Injection(TakeUpload(), headset)),
        PacketType.Inject => Inject(request),
        PacketType.DriveOutput => DriveOutput(request.Byte() - 1, request),
        PacketType.EndInjection => UseInjection(null),
        PacketType.Check => Reserve() ? new CheckJob(headset.Sampler) : null,
        PacketType.ListLogs or PacketType.ReadLog => ReadLog(type, request),
        _ => Refuse(Refusal.UnknownRequest),
    };

    public void EndJob()
    {
        headset.Reserved &= !_hasReserved;
        _hasReserved = false;
        if (_injection != null && _injection.Runtime == null)
        {
            UseInjection(null);
        }
    }

    /// <summary>Undoes all that a host leaves behind, except what it has stored or set.</summary>
    public void EndSession()
    {
        Greeted = false;
        _upload = null;
        events.Subscribe(Streams.None);
        UseInjection(null);
        UseTestSignal(false);
    }

    // Later hosts follow the protocol's version with the newest format that they read.
    private IJob? Greet(ByteReader request)
    {
        Greeted = true;
        _hostIsRelease1 = request.Remaining <= 2;
        events.MostClasses = _hostIsRelease1 ? 2 : ModelFormat.MaxClasses;
        Greeting greeting = Descriptions.Greeting(headset.Parts);
        if (_hostIsRelease1)
        {
            greeting.WriteForRelease1(reply.Writer);
        }
        else
        {
            greeting.Write(reply.Writer);
        }

        return null;
    }

    private IJob? Report()
    {
        Descriptions.Fill(_status, headset);
        _status.LinkErrors = decoder.Rejected;
        _status.Write(reply.Writer);
        return null;
    }

    private IJob? Identify()
    {
        Descriptions.Identify(headset, reply.Writer);
        return null;
    }

    private IJob? Switch(PacketType type, int value, ByteReader request)
    {
        if (request.Failed)
        {
            return Refuse(Refusal.Malformed);
        }

        if (type == PacketType.Subscribe)
        {
            Model? model = headset.Classifier.Runtime?.Model;
            if (((Streams)value & Streams.Decisions) != 0 && model != null && model.ClassNames.Length > events.MostClasses)
            {
                return RefuseAsTooNew();
            }

            events.Subscribe((Streams)value);
        }
        else if (type == PacketType.Arm)
        {
            headset.Arm(value != 0);
        }
        else if (!_hasTestSignal && (headset.Reserved || headset.Sampler.OnTestSignal))
        {
            return Refuse(Refusal.Busy);
        }
        else
        {
            UseTestSignal(value != 0);
        }

        reply.Writer.Int64(headset.Sampler.Samples);
        return null;
    }

    private IJob? Control(PacketType type, ControlKind kind, int value, ByteReader request)
    {
        bool live = type == PacketType.Control;
        return request.Failed ? Refuse(Refusal.Malformed)
            : (live ? !headset.Classifier.IsRunning : _injection?.Runtime == null) ? Refuse(Refusal.NoModel)
            : live && kind == ControlKind.Ask ? Ask(value)
            : (live ? headset.Classifier.Choose(kind, value) : _injection!.Control(kind, value)) ? null
            : Refuse(Refusal.BadValue);
    }

    private IJob? Ask(int value)
    {
        if (!headset.Asks.Open(value, headset.Parts.Clock.Microseconds))
        {
            return Refuse(headset.Classifier.TakesAsks ? Refusal.BadValue : Refusal.NoAsks);
        }

        reply.Writer.Int32(headset.Asks.Latest);
        return null;
    }

    private IJob? ReadAnswer(int number, bool withdraw, ByteReader request)
    {
        if (request.Failed)
        {
            return Refuse(Refusal.Malformed);
        }

        if (withdraw)
        {
            headset.Asks.Withdraw(number, headset.Parts.Clock.Microseconds);
        }

        headset.Asks.Report(number).Write(reply.Writer);
        return null;
    }

    private IJob? ReadSettings()
    {
        if (_hostIsRelease1)
        {
            headset.Settings.WriteForRelease1(reply.Writer);
        }
        else
        {
            headset.Settings.Write(reply.Writer);
        }

        return null;
    }

    private IJob? WriteSettings(ByteReader request)
    {
        DeviceSettings? settings = DeviceSettings.ReadOver(headset.Settings, request);
        if (settings == null)
        {
            return Refuse(Refusal.BadValue);
        }

        if (!SettingsJob.Suit(settings, headset, reply) || !Reserve())
        {
            return null;
        }

        ByteWriter bytes = settings.ToBytes();
        var record = new SlotRecord(bytes.Position);
        Array.Copy(bytes.Buffer, 0, record.Bytes, SlotRecord.HeaderBytes, record.Length);
        headset.SettingsStore.BeginWrite(record);
        return new SettingsJob(headset, settings);
    }

    private IJob? BeginUpload(int length)
    {
        int most = headset.Parts.MaxModelBytes;
        _upload = length > 0 && length <= most ? new SlotRecord(length) : null;
        return _upload != null ? null : length > most ? Refuse(Refusal.ModelTooLarge, most) : Refuse(Refusal.Malformed);
    }

    private IJob? Upload(int offset, ByteReader request)
    {
        if (_upload == null || request.Failed || offset < 0 || offset > _upload.Length - request.Remaining)
        {
            return Refuse(Refusal.Malformed);
        }

        Array.Copy(decoder.Bytes, request.Position, _upload.Bytes, SlotRecord.HeaderBytes + offset, request.Remaining);
        return null;
    }

    private SlotRecord TakeUpload()
    {
        SlotRecord upload = _upload!;
        _upload = null;
        return upload;
    }

    private InstallJob? Install(SlotRecord record) => Reserve() ? new InstallJob(headset, record) : null;

    private IJob? ReadModel(int offset)
    {
        SlotRecord? record = headset.Models.Current;
        if (record == null || offset < 0 || offset > record.Length)
        {
            return Refuse(record == null ? Refusal.NoModel : Refusal.Malformed);
        }

        // Release 1's monitor would pass over an image that it cannot read, and then show no command at all.
        if (_hostIsRelease1 && events.SendsDecisions && headset.Classifier.TakesAsks)
        {
            return RefuseAsTooNew();
        }

        reply.Writer.Int32(record.Length);
        int left = record.Length - offset;
        reply.Writer.Bytes(record.Bytes, SlotRecord.HeaderBytes + offset, left < reply.Room ? left : reply.Room);
        return null;
    }

    private Injection? UseInjection(Injection? injection)
    {
        if (_injection != null && headset.OutputTest.Owner == _injection)
        {
            headset.OutputTest.End();
        }

        headset.Injections += (injection == null ? 0 : 1) - (_injection == null ? 0 : 1);
        return _injection = injection;
    }

    private IJob? Inject(ByteReader request)
    {
        _injection?.Take(decoder.Bytes, request.Position, request.Remaining);
        return _injection ?? Refuse(Refusal.NoModel);
    }

    private IJob? DriveOutput(int output, ByteReader request)
    {
        Refusal refusal = request.Failed || output >= ModelFormat.MaxClasses ? Refusal.Malformed
            : _injection?.Runtime == null ? Refusal.NoModel
            : headset.OutputTest.IsOn && headset.OutputTest.Owner != _injection ? Refusal.Busy
            : Refusal.None;
        if (refusal != Refusal.None)
        {
            return Refuse(refusal);
        }

        _injection!.DriveOutput(output);
        reply.Writer.Byte(headset.Outputs.Sense());
        return null;
    }

    private void UseTestSignal(bool on)
    {
        if (on != _hasTestSignal)
        {
            _hasTestSignal = on;
            headset.Sampler.UseTestSignal(on);
        }
    }

    private IJob? ReadLog(PacketType type, ByteReader request)
    {
        IFlightRecorder? recorder = headset.Parts.Recorder;
        int segment = request.Int32();
        int offset = type == PacketType.ReadLog ? request.Int32() : 0;
        if (recorder == null || request.Failed || offset < 0)
        {
            return Refuse(recorder == null ? Refusal.NotSupported : Refusal.Malformed);
        }

        if (!Reserve())
        {
            return null;
        }

        if (type == PacketType.ReadLog)
        {
            recorder.BeginRead(segment, offset, reply.Room);
        }
        else
        {
            recorder.BeginList(segment, reply.Room);
        }

        return new LogJob(recorder);
    }

    private bool Reserve()
    {
        if (headset.Reserved || headset.Sampler.OnTestSignal)
        {
            Refuse(Refusal.Busy);
            return false;
        }

        return headset.Reserved = _hasReserved = true;
    }

    // Release 1 words this as "the model was made by a newer EdgeBci. Update this program."
    private IJob? RefuseAsTooNew() => Refuse(Refusal.ModelInvalid, (int)ModelError.NewerVersion);

    private IJob? Refuse(Refusal refusal, int detail = 0)
    {
        reply.Refuse(refusal, detail);
        return null;
    }
}
