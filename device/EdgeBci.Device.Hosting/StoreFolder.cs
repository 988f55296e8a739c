using EdgeBci.Device.Hosting.Flight;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Hosting;

/// <summary>A device's folder: its slots and its flight log. Only one device at a time can have it.</summary>
internal sealed class StoreFolder : IDisposable
{
    private const string FlightName = "flight", LockName = "lock";

    private static readonly string[] OtherNames = [FlightName, LockName, SerialNumber.FileName];

    private readonly FileStream? _lock;

    /// <param name="hardwareSerial">A file that may hold the board's own serial number.</param>
    /// <exception cref="IOException">The message names the cause and the fix.</exception>
    public StoreFolder(string path, string? hardwareSerial = null)
    {
        try
        {
            // It may hold the wearer's EEG.
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path)
                : Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new IOException(
                $"Cannot make the store '{path}': {error.Message} Name a folder that this user can write to.", error);
        }

        _lock = Lock(path);
        Recorder = new FlightRecorder(Path.Combine(path, FlightName));
        Storage = new FileStorage(path, Recorder.GiveWay);
        Serial = SerialNumber.Find(path, hardwareSerial);
    }

    public IStorage Storage { get; }

    public string Serial { get; }

    public FlightRecorder Recorder { get; }

    /// <summary>The files and folders that a store keeps. The user's own may lie beside them.</summary>
    public static IEnumerable<string> Files(string path) =>
        [.. FileStorage.Files(path), .. OtherNames.Select(name => Path.Combine(path, name))];

    public void Dispose()
    {
        Recorder.Dispose();
        _lock?.Dispose();
    }

    private static FileStream? Lock(string path)
    {
        string name = Path.Combine(path, LockName);
        try
        {
            return new FileStream(name, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (IOException error) when (File.Exists(name))
        {
            throw new IOException($"Another device is using the store '{path}'. Stop it, or name another folder.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A card that has gone read-only still holds a model worth running.
            return null;
        }
    }
}
