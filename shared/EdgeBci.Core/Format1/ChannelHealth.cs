using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format1;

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

    // Muscle roughens the signal by more than it raises the band; another gain does both alike.
    private const int MuscleRoughness = 5 * One / 2;
    private const int MuscleOverBand = 2;

    public SignalState State;

    public long Power;

    /// <summary>Whether the hop looks like muscle.</summary>
    public bool Rough;

    private readonly long _ceiling = calibrationPower << CeilingBits;
    private long _usualPower = calibrationPower;
    private long _usualRoughness;
    private long _roughness;
    private long _ratio;
    private SignalState _fault;
    private int _loudHops;
    private int _goodHops;
    private int _agreement;

    /// <summary>Takes a hop. Returns its power ratio, or 0 if the channel cannot stand for the others.</summary>
    /// <param name="flagged">What the source or the bridge check found.</param>
    public long Measure(long power, long roughness, SignalState flagged)
    {
        long ratio = (power / ((_usualPower >> 8) + 1)) + 1;
        _ratio = ratio = ratio > 1 << 28 ? 1 << 28 : ratio;
        Power = power;
        _roughness = roughness;
        Rough = roughness * One > MuscleRoughness * _usualRoughness && IsRoughBeyondBand();
        _fault = flagged == SignalState.Ok && (power < flatPower || roughness == 0) ? SignalState.Flat : flagged;
        return _fault == SignalState.Ok && (State == SignalState.Ok || State == SignalState.Spike) ? ratio : 0;
    }

    /// <summary>Sets the state from the hop, given the typical power ratio of all channels.</summary>
    public void Judge(long typical)
    {
        long ratio = _ratio;
        if (ratio * FlatUnderOthers < typical && ratio * LoudOverOthers < One && _fault == SignalState.Ok)
        {
            _fault = SignalState.Flat;
        }

        bool loud = (ratio > LoudOverItself * One && ratio > LoudOverOthers * typical) || Power > _ceiling;
        _loudHops = !loud ? _loudHops >> 1 : _loudHops < NoisyHops ? _loudHops + 1 : NoisyHops;
        if (_fault != SignalState.Ok || _loudHops == NoisyHops)
        {
            State = _fault != SignalState.Ok ? _fault : SignalState.Noisy;
            _goodHops = 0;
        }
        else if (State == SignalState.Ok || State == SignalState.Spike)
        {
            State = loud ? SignalState.Spike : SignalState.Ok;
        }
        else
        {
            _goodHops = ratio < QuietOverOthers * (typical < One ? One : typical) ? _goodHops + 1 : 0;
            State = _goodHops >= RecoveryHops ? SignalState.Ok : State == SignalState.Noisy ? State : SignalState.Settling;
        }
    }

    /// <summary>
    /// For a channel that is out: takes its present level as usual once it has kept agreeing with its neighbour.
    /// </summary>
    public void Compare(bool sameSign)
    {
        _agreement = State != SignalState.Noisy ? 0 : sameSign ? _agreement + 1 : _agreement > 2 ? _agreement - 2 : 0;
        if (_agreement >= AgreementNeeded)
        {
            _usualPower = Power < _ceiling ? Power : _ceiling;
            _agreement = 0;
        }
    }

    /// <summary>Moves the usual levels toward the hop's by 2^-bits. An electrode that is out follows the typical one.</summary>
    public void Follow(long typical, int bits)
    {
        long ratio = State == SignalState.Ok ? _ratio : typical;
        long power = _usualPower + (((_usualPower >> 8) * ((ratio < 3 * One ? ratio : 3 * One) - One)) >> bits);
        _usualPower = power < flatPower ? flatPower : power < _ceiling ? power : _ceiling;
        if (State == SignalState.Ok)
        {
            long usual = _usualRoughness == 0 ? _roughness : _usualRoughness;
            _usualRoughness = usual + (((_roughness < 2 * usual ? _roughness : 2 * usual) - usual) >> bits) + 1;
        }
        else if (State != SignalState.Spike)
        {
            _usualRoughness = 0;
        }
    }

    public void Transfer(StateCodec codec)
    {
        State = (SignalState)codec.Int((int)State);
        Power = codec.Long(Power);
        _roughness = codec.Long(_roughness);
        _ratio = codec.Int((int)_ratio);
        _usualPower = codec.Long(_usualPower);
        _usualRoughness = codec.Long(_usualRoughness);
        _loudHops = codec.Int(_loudHops);
        _goodHops = codec.Int(_goodHops);
        _agreement = codec.Int(_agreement);
    }

    // With no usual roughness yet, nothing is rough.
    private bool IsRoughBeyondBand()
    {
        long ratio = _usualRoughness == 0 ? 0 : Fixed.Min(_roughness * One / _usualRoughness, 1 << 24);
        return ratio * ratio > MuscleOverBand * One * _ratio;
    }
}
