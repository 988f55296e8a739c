using System;
using System.IO;
using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;

namespace EdgeBci.Device.Nano;

/// <summary>
/// A file in internal flash for each slot. A write blocks, so the frames that pass meanwhile are counted as missed.
/// </summary>
internal sealed class FlashStorage : IStorage
{
    private Progress _lastWrite = Progress.Done;

    public byte[]? Read(int slot)
    {
        try
        {
            return File.Exists(PathOf(slot)) ? File.ReadAllBytes(PathOf(slot)) : null;
        }
        catch (Exception)
        {
            // The file system's native errors come as several types, plain Exception among them.
            return null;
        }
    }

    public void BeginWrite(int slot, byte[] bytes)
    {
        try
        {
            File.WriteAllBytes(PathOf(slot), bytes);
            _lastWrite = Progress.Done;
        }
        catch (Exception)
        {
            _lastWrite = Progress.Failed;
        }
    }

    public Progress Poll() => _lastWrite;

    private static string PathOf(int slot) => $"I:\\slot{slot}.bin";
}
