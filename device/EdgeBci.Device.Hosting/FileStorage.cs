using System.Runtime.InteropServices;
using System.Text;
using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Hosting;

/// <summary>A file for each slot. Writes go to another thread, since an SD card can take many frames to answer.</summary>
internal sealed class FileStorage(string folder) : IStorage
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

    [DllImport("libc")]
    private static extern int open(byte[] path, int flags);

    [DllImport("libc")]
    private static extern int fsync(int descriptor);

    [DllImport("libc")]
    private static extern int close(int descriptor);

    public static IEnumerable<string> Files(string folder) => Names.Select(name => Path.Combine(folder, name));

    private string PathOf(int slot) => Path.Combine(folder, Names[slot]);

    private bool Write(int slot, byte[] bytes)
    {
        try
        {
            Directory.CreateDirectory(folder);
            using (var file = new FileStream(PathOf(slot), FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0))
            {
                file.Write(bytes);
                file.Flush(flushToDisk: true);
            }

            FlushFolder();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    // A new file's name outlasts a power cut only once its folder is flushed, and .NET cannot open a folder.
    private void FlushFolder()
    {
        int descriptor = OperatingSystem.IsLinux() ? open(Encoding.UTF8.GetBytes(folder + '\0'), 0) : -1;
        if (descriptor >= 0)
        {
            _ = fsync(descriptor);
            _ = close(descriptor);
        }
    }
}
