namespace EdgeBci.Models.Design;

/// <summary>
/// How format 1 turns scores into commands. The evidence is a leaky mean of TaskGain * task + |ScoreGain * score|.
/// </summary>
/// <param name="OnlyClass">For a switch, the one class that is a command.</param>
/// <param name="Leak">The share of the evidence that each hop replaces.</param>
/// <param name="InputLimit">The most that one hop of either read-out can count.</param>
/// <param name="FalsePerMinute">The budget that the model starts with.</param>
/// <param name="Thresholds">By rising budget.</param>
internal sealed record CommandDesign(
    int? OnlyClass,
    int RefractoryHops,
    double Leak,
    double ScoreGain,
    double TaskGain,
    double InputLimit,
    double FalsePerMinute,
    IReadOnlyList<(double FalsePerMinute, double Threshold)> Thresholds);
