using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Hosting;

/// <summary>A file for each slot. Writes go to another thread, since an SD card can take many frames to answer.</summary>
/// <param name="makeRoom">Frees some of a full disk, or says that it cannot.</param>
internal sealed class FileStorage(string folder, Func<bool> makeRoom) : IStorage
{
    private static readonly string[] Names = ["model.0", "model.1", "settings.0", "settings.1"];

    private Task<bool> _write = Task.FromResult(true);

    public byte[]? Read(int slot)
    {
        try
        {
            return File.Exists(PathOf(slot)) ? File.ReadAllBytes(PathOf(slot)) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There, but unreadable: the store reports it as damaged.
            return [];
        }
    }

    public void BeginWrite(int slot, byte[] bytes) =>
        _write = Task.Factory.StartNew(() => Write(slot, bytes), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public Progress Poll() => !_write.IsCompleted ? Progress.Waiting : _write.Result ? Progress.Done : Progress.Failed;

    public static IEnumerable<string> Files(string folder) =>
        Names.Append(DurableFile.DraftName).Select(name => Path.Combine(folder, name));

    private string PathOf(int slot) => Path.Combine(folder, Names[slot]);

    private bool Write(int slot, byte[] bytes)
    {
        while (true)
        {
            try
            {
                DurableFile.Replace(PathOf(slot), bytes);
                return true;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
            {
                // .NET reports a file that the system will not let grow as an argument out of range.
                if (!(error is IOException failure && DurableFile.IsDiskFull(failure) && makeRoom()))
                {
                    return false;
                }
            }
        }
    }
}
