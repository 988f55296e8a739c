using System.Buffers.Binary;
using EdgeBci.Core;
using EdgeBci.Core.Bytes;

namespace EdgeBci.Models.Images;

/// <summary>Puts sections into a model image's envelope: header, then type, length and content of each, then a CRC-32.</summary>
internal sealed class ImageWriter(int version)
{
    private readonly List<byte> _sections = [];

    public void Section(int type, Action<BinaryWriter> write)
    {
        using var content = new MemoryStream();
        using var writer = new BinaryWriter(content);
        writer.Write((byte)type);
        writer.Write(0);
        write(writer);
        byte[] bytes = content.ToArray();
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(1), bytes.Length - 5);
        _sections.AddRange(bytes);
    }

    public byte[] Finish()
    {
        var image = new ByteWriter(new byte[ModelFormat.HeaderBytes + _sections.Count + 4]);
        image.Int32(ModelFormat.Magic);
        image.Int16(version);
        image.Int32(image.Buffer.Length);
        image.Bytes([.. _sections], 0, _sections.Count);
        image.Int32(Crc32.Of(image.Buffer, 0, image.Position));
        return image.Buffer;
    }
}
