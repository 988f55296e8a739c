namespace EdgeBci.Core;

/// <summary>One electrode's usual levels and its state. Powers are sums over a hop; ratios to the usual level are Q8.</summary>
internal sealed class ChannelHealth(long calibrationPower, long flatPower)
{
    public const int One = 1 << 8;

    // Far louder than the others, and than itself: a spike, or noise once it has lasted for a second.
    private const int LoudOverOthers = 10;
    private const int LoudOverItself = 6;
    private const int NoisyHops = 4;
    private const int QuietOverOthers = 4;
    private const int FlatUnderOthers = 200;

    // No gain setting explains more than 32 times the calibration's amplitude.
    private const int CeilingBits = 10;

    // Good hops before an electrode is taken back.
    private const int RecoveryHops = 4;

    // A loud channel that keeps agreeing in sign with its neighbour has only changed its gain.
    private const int AgreementNeeded = 32;

    public SignalState State;

    public long Power;
    public long Roughness;
    public long PowerRatio;
    public long RoughnessRatio;

    /// <summary>What is plain before any comparison with other channels: railed, lead-off, flat, bridged or beyond any gain.</summary>
    public SignalState Fault;

    private readonly long _ceiling = calibrationPower << CeilingBits;
    private long _usualPower = calibrationPower;
    private long _usualRoughness;
    private int _loudHops;
    private int _goodHops;
    private int _agreement;

    public bool Dropped => State != SignalState.Ok && State != SignalState.Spike;

    /// <summary>Takes the hop's <see cref="Power"/> and <see cref="Roughness"/>, and what the source and the bridge check found.</summary>
    public void Measure(SignalState flagged)
    {
        _usualRoughness = _usualRoughness == 0 ? Roughness + 1 : _usualRoughness;
        PowerRatio = Fixed.Min(Power / ((_usualPower >> 8) + 1), 1 << 28) + 1;
        RoughnessRatio = (Roughness << 8) / _usualRoughness;
        Fault = flagged != SignalState.Ok ? flagged
            : Power < flatPower ? SignalState.Flat
            : State == SignalState.Noisy && Power > _ceiling ? SignalState.Noisy
            : SignalState.Ok;
    }

    /// <summary>Sets the state from the hop, given the typical power ratio of all channels.</summary>
    public void Judge(long typical, bool agreesWithNeighbour)
    {
        SignalState fault = Fault == SignalState.Ok && PowerRatio * FlatUnderOthers < typical
            && PowerRatio * LoudOverOthers < One ? SignalState.Flat : Fault;
        bool loud = (PowerRatio > LoudOverOthers * typical && PowerRatio > LoudOverItself * One)
            || Power > _ceiling;
        _loudHops = loud ? _loudHops + (_loudHops < NoisyHops ? 1 : 0) : _loudHops >> 1;
        if (fault != SignalState.Ok || _loudHops >= NoisyHops)
        {
            State = fault != SignalState.Ok ? fault : SignalState.Noisy;
            _goodHops = 0;
        }
        else if (!Dropped)
        {
            State = loud ? SignalState.Spike : SignalState.Ok;
        }
        else
        {
            Recover(PowerRatio < QuietOverOthers * Fixed.Max(typical, One));
        }

        _agreement = State != SignalState.Noisy || fault != SignalState.Ok ? 0
            : (int)Fixed.Max(0, _agreement + (agreesWithNeighbour ? 1 : -2));
        if (_agreement >= AgreementNeeded)
        {
            _usualPower = Power;
            _usualRoughness = Roughness + 1;
            _agreement = 0;
        }
    }

    /// <summary>Moves the usual levels toward the hop's by 2^-bits. An electrode that is out follows the typical one.</summary>
    public void Follow(long typical, int bits)
    {
        long ratio = Fixed.Min(State == SignalState.Ok ? PowerRatio : typical, 3 * One);
        _usualPower = Fixed.Max(flatPower, _usualPower + (((_usualPower >> 8) * (ratio - One)) >> bits));
        if (State == SignalState.Ok)
        {
            _usualRoughness += ((Fixed.Min(Roughness, 2 * _usualRoughness) - _usualRoughness) >> bits) + 1;
        }
        else if (Dropped)
        {
            _usualRoughness = 0;
        }
    }

    public void Transfer(StateCodec codec)
    {
        State = (SignalState)codec.Int((int)State);
        Power = codec.Long(Power);
        Roughness = codec.Long(Roughness);
        PowerRatio = codec.Int((int)PowerRatio);
        _usualPower = codec.Long(_usualPower);
        _usualRoughness = codec.Long(_usualRoughness);
        _loudHops = codec.Int(_loudHops);
        _goodHops = codec.Int(_goodHops);
        _agreement = codec.Int(_agreement);
    }

    private void Recover(bool quiet)
    {
        _goodHops = quiet ? _goodHops + 1 : 0;
        State = _goodHops >= RecoveryHops ? SignalState.Ok : State == SignalState.Noisy ? State : SignalState.Settling;
    }
}
