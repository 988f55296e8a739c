using System;

namespace EdgeBci.Core;

/// <summary>A checked model image. Nothing changes it after loading, so runtimes can share it.</summary>
internal sealed class Model
{
    /// <summary>Room for nine bands of 64 channels.</summary>
    public const int MaxBytes = 1 << 19;

    public int Checksum;
    public int Bytes;
    public int Version;

    public int RateMilliHz;

    /// <summary>Stages that each halve the rate, down to the working rate.</summary>
    public int Halvings;

    /// <summary>Working samples between decisions: an even number.</summary>
    public int Hop;

    /// <summary>The mains frequency that is taken out, or 0, and the coefficients of that <see cref="Notch"/>.</summary>
    public int NotchHz, NotchA1, NotchA2;

    public bool LogFeatures;
    public int ChannelCount;

    /// <summary>UTF-8.</summary>
    public byte[][] ChannelNames = new byte[0][], ClassNames = new byte[0][];

    public ModelBand[] Bands = new ModelBand[0];

    public ReadoutSettings Score = new(0, 0, 0, 0, 0), Task = new(0, 0, 0, 0, 0);
    public AdaptationSettings Adaptation = new(0, 0, 0);
    public CommandSettings Commands = new();

    public bool HasKnownAnswer;
    public int KnownAnswerSeed, KnownAnswer;

    /// <summary>The training section, which only the host reads.</summary>
    public byte[] Training = new byte[0];

    private Model()
    {
    }

    public int HopFrames => Hop << Halvings;

    /// <summary>Ticks a hop. A tick is two working samples, and gives one sample of power.</summary>
    public int PowerSamples => Hop >> 1;

    /// <summary>Ticks a hop that give covariance: 1, 5, 9 and so on, but never the last, which decides.</summary>
    public int CovarianceSamples => (PowerSamples + 1) >> 2;

    /// <summary>Whether an interpreter on an ESP32 is expected to keep up.</summary>
    public bool FitsMicrocontroller =>
        ChannelCount <= 8 && Bands.Length == 1 && Bands[0].Filters.Length <= 8 && RateMilliHz <= 250000;

    /// <summary>Null, with the reason, unless the bytes are a whole and sane model.</summary>
    public static Model? Load(byte[] image, int offset, int count, out ModelError error)
    {
        var reader = new ByteReader(image, offset, count);
        bool sound = reader.EndsInCrc(count);
        error = reader.Int32() != ModelFormat.Magic ? ModelError.NotAModel : ModelError.None;
        int version = reader.UInt16();
        if (error == ModelError.None)
        {
            error = reader.Int32() != count || count > MaxBytes || count < ModelFormat.HeaderBytes + 4 ? ModelError.WrongLength
                : !sound ? ModelError.WrongChecksum
                : version > ModelFormat.Version ? ModelError.NewerVersion
                : version < 1 ? ModelError.Malformed
                : ModelError.None;
        }

        var model = new Model { Bytes = count, Version = version };
        while (error == ModelError.None && reader.Remaining > 4)
        {
            int type = reader.Byte(), length = reader.Int32(), start = reader.Position;
            error = reader.Skip(length) ? model.ReadSection(type, new ByteReader(image, start, length)) : ModelError.Malformed;
        }

        model.Checksum = reader.Int32();
        if (error == ModelError.None && (reader.Failed || !model.IsWhole()))
        {
            error = ModelError.Malformed;
        }

        return error == ModelError.None ? model : null;
    }

    private bool IsWhole() => Bands.Length > 0 && Score.Valid && Task.Valid && Adaptation.Valid;

    // A section may be longer than this version reads, so that fields can be added to it.
    private ModelError ReadSection(int type, ByteReader reader)
    {
        bool valid = true;
        switch (type)
        {
            case ModelFormat.SignalSection:
                valid = ChannelCount == 0 && ReadSignal(reader);
                break;
            case ModelFormat.BandSection:
                valid = ChannelCount > 0 && Bands.Length < ModelFormat.MaxBands && AddBand(new ModelBand(reader, ChannelCount));
                break;
            case ModelFormat.ReadoutSection:
                ClassNames = ReadNames(reader, 2);
                Score = ReadoutSettings.Read(reader);
                Task = ReadoutSettings.Read(reader);
                Adaptation = new AdaptationSettings(reader.UInt16(), reader.UInt16(), reader.UInt16());
                break;
            case ModelFormat.CommandSection:
                CommandSettings? commands = CommandSettings.Read(reader);
                valid = commands != null;
                Commands = commands ?? Commands;
                break;
            case ModelFormat.NotchSection:
                NotchHz = reader.Byte();
                NotchA1 = reader.Int32();
                NotchA2 = reader.Int32();
                valid = NotchA2 >= 0 && NotchA2 < Notch.One && Fixed.Abs(NotchA1) < (long)Notch.One + NotchA2;
                break;
            case ModelFormat.KnownAnswerSection:
                HasKnownAnswer = true;
                KnownAnswerSeed = reader.Int32();
                KnownAnswer = reader.Int32();
                break;
            case ModelFormat.TrainingSection:
                Training = reader.Bytes(reader.Remaining);
                break;
            default:
                return (type & ModelFormat.Optional) != 0 ? ModelError.None : ModelError.NewerVersion;
        }

        return valid && !reader.Failed ? ModelError.None : ModelError.Malformed;
    }

    private bool ReadSignal(ByteReader reader)
    {
        RateMilliHz = reader.Int32();
        Halvings = reader.Byte();
        Hop = reader.Byte();
        int features = reader.Byte();
        LogFeatures = features == 1;
        ChannelCount = reader.Byte();
        ChannelNames = ReadNames(reader, ChannelCount);
        return RateMilliHz >= 1000 && Halvings <= ModelFormat.MaxHalvings && features <= 1
            && Hop >= ModelFormat.MinHop && Hop <= ModelFormat.MaxHop && (Hop & 1) == 0
            && ChannelCount >= ModelFormat.MinChannels && ChannelCount <= ModelFormat.MaxChannels;
    }

    private bool AddBand(ModelBand band)
    {
        var bands = new ModelBand[Bands.Length + 1];
        Array.Copy(Bands, bands, Bands.Length);
        bands[Bands.Length] = band;
        Bands = bands;
        return band.Valid;
    }

    private static byte[][] ReadNames(ByteReader reader, int count)
    {
        byte[][] names = new byte[count][];
        for (int i = 0; i < count; i++)
        {
            names[i] = reader.Text();
        }

        return names;
    }
}
