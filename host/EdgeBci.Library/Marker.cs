namespace EdgeBci;

/// <summary>A cue or another event in a recording.</summary>
/// <param name="onset">Seconds from the first sample.</param>
/// <param name="duration">Seconds; 0 if none is known.</param>
/// <param name="code">What happened, such as <c>left</c>, <c>T1</c> or <c>769</c>.</param>
public sealed class Marker(double onset, double duration, string code)
{
    /// <summary>Seconds from the first sample.</summary>
    public double Onset { get; } = double.IsFinite(onset) ? onset : throw new ArgumentOutOfRangeException(nameof(onset));

    /// <summary>Seconds; 0 if none is known.</summary>
    public double Duration { get; } =
        double.IsFinite(duration) && duration >= 0 ? duration : throw new ArgumentOutOfRangeException(nameof(duration));

    /// <summary>What happened, such as <c>left</c>, <c>T1</c> or <c>769</c>.</summary>
    public string Code { get; } = code ?? throw new ArgumentNullException(nameof(code));
}
