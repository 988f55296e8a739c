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
    private const string SerialPath = "I:\\serial.bin";
    private const int SerialBytes = 8;

    private Progress _lastWrite = Progress.Done;

    /// <summary>Drawn at the first boot, and kept until the flash is erased. Empty if it cannot be kept.</summary>
    public static string Serial()
    {
        try
        {
            if (!File.Exists(SerialPath) || File.ReadAllBytes(SerialPath).Length < SerialBytes)
            {
                File.WriteAllBytes(SerialPath, Guid.NewGuid().ToByteArray());
            }

            byte[] bytes = File.ReadAllBytes(SerialPath);
            string serial = "";
            for (int i = 0; i < SerialBytes; i++)
            {
                serial += ((int)bytes[i]).ToString("x2");
            }

            return serial;
        }
        catch (Exception)
        {
            return "";
        }
    }

    public byte[]? Read(int slot)
    {
        try
        {
            return File.Exists(PathOf(slot)) ? File.ReadAllBytes(PathOf(slot)) : null;
        }
        catch (Exception)
        {
            // The file system's native errors come as several types, plain Exception among them.
            return new byte[0];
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
