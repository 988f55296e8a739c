using EdgeBci.Client;
using EdgeBci.Client.Transports;
using EdgeBci.Client.Watching;
using EdgeBci.Models.Images;
using EdgeBci.Recordings.Wording;

namespace EdgeBci;

/// <summary>
/// A link to a device. Any thread may use it, and streams and asks may run side by side. A refusal or a lost link throws
/// <see cref="DeviceException"/>. After a lost link, open another.
/// </summary>
public sealed class DeviceConnection : IAsyncDisposable
{
    // Five minutes of each, at the usual rates.
    private readonly Broadcast<Decision> _decisions = new(1200);
    private readonly Broadcast<Frame> _frames = new(75_000);
    private readonly CancellationTokenSource _closed = new();
    private readonly DeviceClient _client;
    private readonly IReadOnlyList<int> _inputs;
    private readonly Lazy<Task> _following;
    private volatile bool _wantsFrames;

    private DeviceConnection(DeviceClient client)
    {
        DeviceConfig config = client.ReadConfig();
        (_client, _inputs) = (client, config.UsedInputs);
        Channels = [.. _inputs.Select(input => config.Channels[input])];
        _following = new(() => OnItsOwnThread(Follow));
    }

    /// <summary>The device's electrodes when the link was opened, in the order of <see cref="ReadFramesAsync"/>.</summary>
    public IReadOnlyList<string> Channels { get; }

    /// <summary>Its nominal frames a second.</summary>
    public double Rate => _client.Info.Rate;

    /// <summary>Whether its amplifier is a simulation.</summary>
    public bool IsSimulated => _client.Info.Simulated;

    /// <summary>Connects to a device, and greets it.</summary>
    /// <param name="address">A serial port (<c>COM3</c>), <c>unix:PATH</c> or <c>ssh://user@host</c>.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancellationToken">Gives up.</param>
    /// <exception cref="InputException">The address has none of these forms, or an option is out of range.</exception>
    public static async Task<DeviceConnection> OpenAsync(
        string address, DeviceOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(address);
        cancellationToken.ThrowIfCancellationRequested();
        Arguments.Within(options?.Baud, nameof(DeviceOptions.Baud), 300, 4_000_000);
        Arguments.Within(options?.Timeout?.TotalSeconds, "Timeout in seconds", 0.1, 3600);
        var link = new ConnectionOptions { Baud = options?.Baud ?? Transport.SerialLine.DefaultBaud, Timeout = options?.Timeout };
        Task<DeviceConnection> opening = OnItsOwnThread(() => Open(address, link));
        try
        {
            return await opening.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
        catch (OperationCanceledException)
        {
            // A link that opens after all must not keep the port.
            _ = opening.ContinueWith(
                late => late.Result._client.Dispose(),
                CancellationToken.None,
                TaskContinuationOptions.OnlyOnRanToCompletion,
                TaskScheduler.Default);
            throw;
        }
    }

    /// <summary>Asks the device what it is doing.</summary>
    public Task<DeviceStatus> GetStatusAsync(CancellationToken cancellationToken = default) => Call(
        () =>
        {
            Client.DeviceStatus status = _client.Status();
            return new DeviceStatus(status, _client.StoredModel(status));
        },
        cancellationToken);

    /// <summary>
    /// Completes once the device has checked the model, stored it and switched to it. A device of release 1 gets the model's
    /// format 1 twin, if it has one.
    /// </summary>
    /// <param name="model">Its channels must be among the device's.</param>
    /// <param name="cancellationToken">Ends the wait. The device then has the old model or the new one, whole.</param>
    public Task PushAsync(Model model, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(model);
        return Call(
            () =>
            {
                _client.Push(_client.Info.Runs(model.FormatVersion) ? model.File.Image : model.Twin ?? throw NoTwin());
                return model;
            },
            cancellationToken);
    }

    /// <summary>Asks the wearer for one of the classes: call it as you show the prompt. It interrupts any open ask.</summary>
    /// <param name="within">From 1 to 60 seconds.</param>
    /// <param name="confidence">From 0.5 to 0.999. By default the model's own, which is usually 0.9.</param>
    /// <param name="cancellationToken">Withdraws the ask.</param>
    /// <returns>An answer, whose class is null if the signal was bad or unclear, or the ask was interrupted.</returns>
    /// <exception cref="InputException">The time or the confidence is out of range.</exception>
    public Task<Answer> AskAsync(double within = 4, double? confidence = null, CancellationToken cancellationToken = default)
    {
        var question = new Question(within, confidence);
        return Call(() => new Answer(_client.Ask(question, cancellationToken)), cancellationToken);
    }

    /// <summary>
    /// Each decision from now on, about four a second, until the link is disposed of. There are none while the device is not
    /// classifying, and <see cref="GetStatusAsync"/> then says why.
    /// </summary>
    public IAsyncEnumerable<Decision> ReadDecisionsAsync(CancellationToken cancellationToken = default) =>
        _decisions.Read(StartFollowing, cancellationToken);

    /// <summary>
    /// Each raw frame from now on, with the values of <see cref="Channels"/>. One that did not arrive comes as
    /// <see cref="Frame.Lost"/>. Each is a new object, which all readers of this link share.
    /// </summary>
    public IAsyncEnumerable<Frame> ReadFramesAsync(CancellationToken cancellationToken = default) => _frames.Read(
        () =>
        {
            _wantsFrames = true;
            StartFollowing();
        },
        cancellationToken);

    /// <summary>Ends the streams and closes the link. The device runs on.</summary>
    public async ValueTask DisposeAsync()
    {
        await _closed.CancelAsync().ConfigureAwait(false);
        _client.Dispose();
        if (_following.IsValueCreated)
        {
            await _following.Value.ConfigureAwait(false);
        }
    }

    private static DeviceConnection Open(string address, ConnectionOptions options)
    {
        Connection connection = Addresses.TryOpen(address, options) ?? throw new InputException(
            $"'{address}' is not an address that the library can open. Give a serial port (/dev/ttyUSB0, COM3), unix:PATH or "
            + "ssh://user@host. For a simulated device, run edgebci-device with the sim board, and give its socket.");
        var client = new DeviceClient(connection, options.Timeout);
        try
        {
            return new DeviceConnection(client);
        }
        catch (Client.DeviceException)
        {
            client.Dispose();
            throw;
        }
    }

    // The client blocks, at times for a minute, which would starve the thread pool.
    private static Task<T> OnItsOwnThread<T>(Func<T> work) => Task.Factory.StartNew(
        () =>
        {
            try
            {
                return PropertyNames.Usual.Speaking(work);
            }
            catch (Client.DeviceException error)
            {
                throw Worded(error.Problem, error.InnerException);
            }
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private static DeviceException Worded(Problem problem, Exception? cause = null) =>
        new(PropertyNames.Usual.Say(problem), cause);

    private static DeviceException NoTwin() => Worded(new Problem(
        "The device runs only format 1, and this model has no format 1 twin.",
        $"Keep a model with its .cal file, train two classes with {Setting.Format.To(1)}, or update the device's firmware."));

    private async Task<T> Call<T>(Func<T> work, CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(_closed.IsCancellationRequested, this);
        cancellationToken.ThrowIfCancellationRequested();
        T result = await OnItsOwnThread(work).WaitAsync(cancellationToken).ConfigureAwait(false);

        // A withdrawn ask can end before the wait has seen the cancellation.
        cancellationToken.ThrowIfCancellationRequested();
        return result;
    }

    private void StartFollowing()
    {
        ObjectDisposedException.ThrowIf(_closed.IsCancellationRequested, this);
        _ = _following.Value;
    }

    /// <returns>What ended the streams, or null if it was the caller.</returns>
    private DeviceException? Follow()
    {
        DeviceException? failure = null;
        try
        {
            var watch = new DeviceWatch(_client);
            foreach (Reading reading in watch.Follow(_closed.Token, (block, _) => Send(block), () => _wantsFrames))
            {
                if (reading is { IsNew: true, Decision: { } decision, Model: { } model })
                {
                    _decisions.Send(new Decision(decision, model, reading.Time));
                }
            }
        }
        catch (Client.DeviceException error)
        {
            failure = _closed.IsCancellationRequested ? null : Worded(error.Problem);
        }
        finally
        {
            _decisions.End(failure);
            _frames.End(failure);
        }

        return failure;
    }

    private void Send(FrameBlock block)
    {
        foreach (Core.Frame all in block.Frames)
        {
            var frame = new Frame(_inputs.Count);
            frame.Counts.Marks = all.Marks;
            foreach ((int channel, int input) in _inputs.Index())
            {
                frame.Counts.Counts[channel] = all.Counts[input];
                frame.Counts.Railed |= ((all.Railed >> input) & 1) << channel;
                frame.Counts.LeadOff |= ((all.LeadOff >> input) & 1) << channel;
            }

            _frames.Send(frame);
        }
    }
}
