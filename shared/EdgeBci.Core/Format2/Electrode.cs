using EdgeBci.Core.Bytes;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Core.Format2;

/// <summary>One electrode's usual levels and its state. Energies are sums over a hop; ratios to the usual level are Q8.</summary>
/// <param name="calibration">Its energy in the calibration.</param>
/// <param name="flat">The energy under which its input is shorted.</param>
internal sealed class Electrode(long calibration, long flat)
{
    public const int One = 1 << 8;

    // Far louder than the others, and than itself: a spike, or noise once it has lasted for a second.
    private const int LoudOverOthers = 10, LoudOverItself = 6, NoisyHops = 4;
    private const int QuietOverOthers = 4, RecoveryHops = 4;
    private const int FlatUnderOthers = 200;

    // No gain setting explains more than 32 times the calibration's amplitude.
    private const int CeilingBits = 10;

    // A loud channel that keeps agreeing with its neighbour, for so many hops, has only changed its gain.
    private const int AgreementNeeded = 24;

    // Muscle raises the energy above the band 6 times, and twice as much as that in the band. Another gain raises both alike.
    private const int MuscleRatio = 6 * One, MuscleOverBand = 2;

    public SignalState State;

    /// <summary>Whether the hop looks like muscle.</summary>
    public bool Rough;

    private readonly long _ceiling = calibration << CeilingBits;
    private long _usualEnergy = calibration, _usualRoughness;
    private long _energy, _roughness, _ratio;
    private SignalState _fault;
    private int _loudHops, _goodHops, _agreement;

    public bool InUse => State == SignalState.Ok || State == SignalState.Spike;

    /// <summary>Takes a hop. Returns its energy ratio, or 0 if the channel cannot stand for the others.</summary>
    /// <param name="flagged">What the source, the hum or the bridge check found.</param>
    public long Measure(long energy, long roughness, SignalState flagged)
    {
        _energy = energy;
        _roughness = roughness;
        _ratio = Ratio(energy, _usualEnergy);
        long rough = _usualRoughness == 0 ? 0 : Ratio(roughness, _usualRoughness);
        Rough = rough > MuscleRatio && rough > MuscleOverBand * _ratio;
        _fault = flagged == SignalState.Ok && (energy < flat || roughness == 0) ? SignalState.Flat : flagged;
        return _fault == SignalState.Ok && InUse ? _ratio : 0;
    }

    /// <summary>Sets the state from the hop, given the typical energy ratio of all channels.</summary>
    public void Judge(long typical)
    {
        if (_fault == SignalState.Ok && _ratio * FlatUnderOthers < typical && _ratio * LoudOverOthers < One)
        {
            _fault = SignalState.Flat;
        }

        bool loud = (_ratio > LoudOverItself * One && _ratio > LoudOverOthers * typical) || _energy > _ceiling;
        _loudHops = !loud ? _loudHops >> 1 : _loudHops < NoisyHops ? _loudHops + 1 : NoisyHops;
        if (_fault != SignalState.Ok || _loudHops == NoisyHops)
        {
            State = _fault != SignalState.Ok ? _fault : SignalState.Noisy;
            _goodHops = 0;
        }
        else if (InUse)
        {
            State = loud ? SignalState.Spike : SignalState.Ok;
        }
        else
        {
            _goodHops = _ratio < QuietOverOthers * Fixed.Max(typical, One) ? _goodHops + 1 : 0;
            State = _goodHops >= RecoveryHops ? SignalState.Ok : State == SignalState.Noisy ? State : SignalState.Settling;
        }
    }

    /// <summary>Takes a noisy channel's present level as usual, once it has kept agreeing with its neighbour.</summary>
    public void Compare(bool agrees)
    {
        _agreement = State != SignalState.Noisy ? 0 : agrees ? _agreement + 1 : (int)Fixed.Max(0, _agreement - 2);
        if (_agreement >= AgreementNeeded)
        {
            _usualEnergy = Fixed.Min(_energy, _ceiling);
            _agreement = 0;
        }
    }

    /// <summary>Moves the usual levels toward the hop's by 2^-bits. An electrode that is out follows the typical one.</summary>
    public void Follow(long typical, int bits)
    {
        long ratio = Fixed.Min(State == SignalState.Ok ? _ratio : typical, 3 * One);
        _usualEnergy = Fixed.Max(flat, Fixed.Min(_usualEnergy + (((_usualEnergy >> 8) * (ratio - One)) >> bits), _ceiling));
        if (State == SignalState.Ok)
        {
            long usual = _usualRoughness == 0 ? _roughness : _usualRoughness;
            _usualRoughness = usual + ((Fixed.Min(_roughness, 3 * usual) - usual) >> bits) + 1;
        }
        else if (State != SignalState.Spike)
        {
            _usualRoughness = 0;
        }
    }

    public void Transfer(StateCodec codec)
    {
        State = (SignalState)codec.Int((int)State);
        _usualEnergy = codec.Between(_usualEnergy, 0, long.MaxValue);
        _usualRoughness = codec.Between(_usualRoughness, 0, long.MaxValue);
        _loudHops = codec.Int(_loudHops);
        _goodHops = codec.Int(_goodHops);
        _agreement = codec.Int(_agreement);
    }

    private static long Ratio(long energy, long usual) =>
        Fixed.Min((usual < 1 << 20 ? (Fixed.Min(energy, 1L << 50) << 8) / (usual + 1) : energy / (usual >> 8)) + 1, 1 << 28);
}
