using System;
using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>A model of format 2. docs/reference/format-2-image.md lays out its bytes.</summary>
internal sealed class Format2Model : Model
{
    /// <summary>What its runtimes compute with. No choice changes a bit.</summary>
    public BlockKernels Kernels = BlockKernels.Default;

    /// <summary>The working rate is the frames' over 2^Halvings.</summary>
    public int Halvings;

    /// <summary>Working samples between decisions: an even number.</summary>
    public int Hop;

    public bool LogFeatures;

    /// <summary>Columns of a block: the channels, and then padding.</summary>
    public int Width;

    /// <summary>The filter that removes mains and comes before decimation, Q24.</summary>
    public int[] MainsTaps = new int[0];

    /// <summary>A lost frame is the sum of Predictor[t] times the frame t + 1 before it, Q16.</summary>
    public int[] Predictor = new int[0];

    /// <summary>For a model with no calibration, the hops from which the levels and the whitener are first learned.</summary>
    public int WarmUpHops;

    /// <summary>One a class, and last, task against rest.</summary>
    public ReadoutConstants[] Readouts = new ReadoutConstants[0];

    /// <summary>How far one-sided use moves the mean of the difference between two classes' scores, Q16.</summary>
    public int Reach;

    /// <summary>The hops that the calibration counts as, and the most that adaptation remembers.</summary>
    public int PriorHops, MemoryHops;

    public BandConstants[] Bands = new BandConstants[0];

    public CommandConstants Commands = new();

    public ConfidenceConstants Certainty = new();

    private int _restClass;

    public override int Version => Format2Layout.Version;

    public override int HopFrames => Hop << Halvings;

    public override int Budget => Commands.Budget;

    public override int LeastBudget => Commands.Budgets.Length == 0 ? 0 : Commands.Budgets[0];

    public override int MostBudget => Commands.Budgets.Length == 0 ? 0 : Commands.Budgets[Commands.Budgets.Length - 1];

    public override int Confidence => Certainty.Usual;

    public override int RestClass => _restClass;

    /// <summary>With the native library: the size of the default model of 8 channels, for which the work is counted.</summary>
    public override bool FitsMicrocontroller =>
        ChannelCount <= 8 && Bands.Length <= 3 && RateMilliHz <= 250_000 && HopFrames <= FrameRun.MostFrames
        && HopFrames >= FramesIn(200) && HopFrames <= FramesIn(300) && Bytes <= 4096;

    public override bool IsWhole => Bands.Length > 0;

    /// <summary>Band-passed samples a hop: every second working sample.</summary>
    public int HopSamples => Hop >> 1;

    /// <summary>Bit c is set for each channel c.</summary>
    public long AllChannels => ChannelCount == 64 ? -1 : (1L << ChannelCount) - 1;

    /// <summary>The least hops between two pieces of matrix work. Larger matrices cost more, and need more samples.</summary>
    public int UpdateHops => 4 * ((ChannelCount + 15) >> 4);

    /// <summary>The band in which the signal's health is judged: the first of the widest.</summary>
    public int HealthBand
    {
        get
        {
            int widest = 0;
            for (int b = 1; b < Bands.Length; b++)
            {
                widest = Bands[b].WidthMilliHz > Bands[widest].WidthMilliHz ? b : widest;
            }

            return widest;
        }
    }

    /// <summary>Whole frames in a time.</summary>
    public int FramesIn(int milliseconds) => (int)((long)milliseconds * RateMilliHz / 1_000_000);

    public override Runtime NewRuntime() => new Format2Runtime(this);

    public override KnownAnswerCheck NewKnownAnswerCheck() => new Format2KnownAnswer(this);

    public override ModelError ReadSection(int type, ByteReader reader)
    {
        bool valid;
        switch (type)
        {
            case Format2Layout.SignalSection:
                valid = ChannelCount == 0 && ReadSignal(reader);
                break;
            case Format2Layout.ReadoutSection:
                valid = Readouts.Length == 0 && ReadReadouts(reader);
                break;
            case Format2Layout.BandSection:
                valid = ChannelCount > 0 && Readouts.Length > 0 && Bands.Length < Format2Layout.MaxBands && ReadBand(reader);
                break;
            case Format2Layout.CommandSection:
                valid = Commands.Read(reader);
                break;
            case Format2Layout.ConfidenceSection:
                valid = Certainty.Read(reader);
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
        WarmUpHops = reader.Byte();
        ChannelCount = reader.Byte();
        Width = BlockKernels.Padded(ChannelCount);
        ChannelNames = ReadNames(reader, ChannelCount);
        int taps = reader.UInt16();
        bool valid = taps >= 1 && taps <= Format2Layout.MaxTaps;
        MainsTaps = Format2Layout.ReadCoefficients(reader, valid ? taps : 0, ref valid);
        Predictor = Format2Layout.ReadCoefficients(reader, reader.Byte(), ref valid);
        return valid && Predictor.Length > 0 && features <= 1 && Halvings <= Format2Layout.MaxHalvings
            && Hop >= Format2Layout.MinHop && Hop <= Format2Layout.MaxHop && (Hop & 1) == 0
            && RateMilliHz >= HopFrames * 1000 && RateMilliHz <= HopFrames * 16_000
            && ChannelCount >= ModelFormat.MinChannels && ChannelCount <= ModelFormat.MaxChannels;
    }

    private bool ReadReadouts(ByteReader reader)
    {
        int classes = reader.Byte();
        _restClass = reader.Byte() - 1;
        bool valid = classes >= 2 && classes <= ModelFormat.MaxClasses && _restClass < classes;
        ClassNames = ReadNames(reader, classes);
        Readouts = new ReadoutConstants[classes + 1];
        for (int k = 0; k < Readouts.Length; k++)
        {
            Readouts[k] = new ReadoutConstants(reader, ref valid);
        }

        Reach = Format2Layout.Read(reader, 0, 16 * Fixed.OneQ16, ref valid);
        PriorHops = reader.UInt16();
        MemoryHops = reader.UInt16();
        return valid && PriorHops >= 2 && MemoryHops >= PriorHops;
    }

    private bool ReadBand(ByteReader reader)
    {
        bool valid = true;
        var bands = new BandConstants[Bands.Length + 1];
        Array.Copy(Bands, bands, Bands.Length);
        bands[Bands.Length] = new BandConstants(reader, ChannelCount, Readouts.Length, ref valid);
        Bands = bands;
        return valid;
    }
}
