using EdgeBci.Device.Ports;
using EdgeBci.Device.Store;
using EdgeBci.Simulator.Mishaps;

namespace EdgeBci.Tests;

/// <summary>The flash of a device that was given a model on an earlier day.</summary>
internal static class StoredModel
{
    public static SimulatedFlash Flash(byte[] image)
    {
        var flash = new SimulatedFlash();
        var record = new SlotRecord(image.Length);
        image.CopyTo(record.Bytes, SlotRecord.HeaderBytes);
        var slots = new SlotPair(flash, SlotPair.ModelSlots);
        slots.BeginWrite(record);
        while (slots.Step(image.Length) is Progress.Working or Progress.Waiting)
        {
        }

        return flash;
    }
}
