using EdgeBci.Core.Bytes;
using EdgeBci.Core.Format1;
using EdgeBci.Core.Format2;

namespace EdgeBci.Core.Image;

/// <summary>Opens an image's envelope, and hands its sections to the model of its version.</summary>
internal static class ModelImage
{
    /// <summary>Null, with the reason, unless the bytes are a whole and sane model.</summary>
    public static Model? Load(byte[] image, int offset, int count, out ModelError error)
    {
        var reader = new ByteReader(image, offset, count);
        bool sound = reader.EndsInCrc(count);
        int magic = reader.Int32(), version = reader.UInt16();
        error = magic != ModelFormat.Magic ? ModelError.NotAModel
            : reader.Int32() != count || count > Model.MaxBytes || count < ModelFormat.HeaderBytes + 4 ? ModelError.WrongLength
            : !sound ? ModelError.WrongChecksum
            : version > ModelFormat.NewestVersion ? ModelError.NewerVersion
            : version < 1 ? ModelError.Malformed
            : ModelError.None;

        Model model = version == Format1Layout.Version ? new Format1Model() : new Format2Model();
        model.Bytes = count;
        while (error == ModelError.None && reader.Remaining > 4)
        {
            int type = reader.Byte(), length = reader.Int32(), start = reader.Position;
            error = reader.Skip(length) ? ReadSection(model, type, new ByteReader(image, start, length)) : ModelError.Malformed;
        }

        model.Checksum = reader.Int32();
        if (error == ModelError.None && (reader.Failed || !model.IsWhole))
        {
            error = ModelError.Malformed;
        }

        return error == ModelError.None ? model : null;
    }

    private static ModelError ReadSection(Model model, int type, ByteReader reader)
    {
        ModelError error = ModelError.None;
        if (type == ModelFormat.KnownAnswerSection)
        {
            model.HasKnownAnswer = true;
            model.KnownAnswerSeed = reader.Int32();
            model.KnownAnswer = reader.Int32();
        }
        else if (type == ModelFormat.TrainingSection)
        {
            model.Training = reader.Bytes(reader.Remaining);
        }
        else if ((type & ModelFormat.Optional) == 0)
        {
            error = model.ReadSection(type, reader);
        }

        return reader.Failed ? ModelError.Malformed : error;
    }
}
