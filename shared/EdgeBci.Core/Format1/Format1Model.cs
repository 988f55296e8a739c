using System;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

/// <summary>
/// A model of format 1. This folder is frozen, faults included: devices and logs in the field depend on its bits.
/// </summary>
internal sealed class Format1Model : Model
{
    /// <summary>Stages that each halve the rate, down to the working rate.</summary>
    public int Halvings;

    /// <summary>Working samples between decisions: an even number.</summary>
    public int Hop;

    /// <summary>The mains frequency that is taken out, or 0, and the coefficients of that <see cref="Notch"/>.</summary>
    public int NotchHz, NotchA1, NotchA2;

    public bool LogFeatures;

    public ModelBand[] Bands = new ModelBand[0];

    public ReadoutSettings Score = new(0, 0, 0, 0, 0), Task = new(0, 0, 0, 0, 0);
    public AdaptationSettings Adaptation = new(0, 0, 0);
    public CommandSettings Commands = new();

    public override int Version => Format1Layout.Version;

    public override int HopFrames => Hop << Halvings;

    public override int Budget => Commands.Budget;

    public override int LeastBudget => Commands.Budgets.Length == 0 ? 0 : Commands.Budgets[0];

    public override int MostBudget => Commands.Budgets.Length == 0 ? 0 : Commands.Budgets[Commands.Budgets.Length - 1];

    public override int RestClass => Commands.OnlyClass == Decision.NoCommand ? Decision.NoCommand : 1 - Commands.OnlyClass;

    /// <summary>Ticks a hop. A tick is two working samples, and gives one sample of power.</summary>
    public int PowerSamples => Hop >> 1;

    /// <summary>Ticks a hop that give covariance: 1, 5, 9 and so on, but never the last, which decides.</summary>
    public int CovarianceSamples => (PowerSamples + 1) >> 2;

    public override bool FitsMicrocontroller =>
        ChannelCount <= 8 && Bands.Length == 1 && Bands[0].Filters.Length <= 8 && RateMilliHz <= 250000;

    public override bool IsWhole => Bands.Length > 0 && Score.Valid && Task.Valid && Adaptation.Valid;

    public override Runtime NewRuntime() => new Format1Runtime(this);

    public override KnownAnswerCheck NewKnownAnswerCheck() => new Format1KnownAnswer(this);

    public override ModelError ReadSection(int type, ByteReader reader)
    {
        bool valid = true;
        switch (type)
        {
            case Format1Layout.SignalSection:
                valid = ChannelCount == 0 && ReadSignal(reader);
                break;
            case Format1Layout.BandSection:
                valid = ChannelCount > 0 && Bands.Length < Format1Layout.MaxBands && AddBand(new ModelBand(reader, ChannelCount));
                break;
            case Format1Layout.ReadoutSection:
                ClassNames = ReadNames(reader, 2);
                Score = ReadoutSettings.Read(reader);
                Task = ReadoutSettings.Read(reader);
                Adaptation = new AdaptationSettings(reader.UInt16(), reader.UInt16(), reader.UInt16());
                break;
            case Format1Layout.CommandSection:
                CommandSettings? commands = CommandSettings.Read(reader);
                valid = commands != null;
                Commands = commands ?? Commands;
                break;
            case Format1Layout.NotchSection:
                NotchHz = reader.Byte();
                NotchA1 = reader.Int32();
                NotchA2 = reader.Int32();
                valid = NotchA2 >= 0 && NotchA2 < Notch.One && Fixed.Abs(NotchA1) < (long)Notch.One + NotchA2;
                break;
            default:
                return ModelError.NewerVersion;
        }

        return valid ? ModelError.None : ModelError.Malformed;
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
        return RateMilliHz >= 1000 && Halvings <= Format1Layout.MaxHalvings && features <= 1
            && Hop >= Format1Layout.MinHop && Hop <= Format1Layout.MaxHop && (Hop & 1) == 0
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
}
