using EdgeBci.Device.Ports;

namespace EdgeBci.Device.Store;

/// <summary>
/// Numbered slots (0 to 3) that outlast the power: files, or regions of flash.
/// A write need not be atomic, but it must leave the other slots alone.
/// </summary>
internal interface IStorage
{
    /// <summary>All that a slot holds, or null if it was never written. One that cannot be read gives no bytes.</summary>
    byte[]? Read(int slot);

    /// <summary>Starts to replace what a slot holds. The caller leaves the bytes alone until the write has ended.</summary>
    void BeginWrite(int slot, byte[] bytes);

    /// <summary>How the last write stands. <see cref="Progress.Done"/> means that a power cut can no longer undo it.</summary>
    Progress Poll();
}
