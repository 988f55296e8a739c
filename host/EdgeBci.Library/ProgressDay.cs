using EdgeBci.Training.Updating;

namespace EdgeBci;

/// <summary>One date of a wearer's recordings, or one recording with no date.</summary>
public sealed class ProgressDay
{
    internal ProgressDay(ProgressPoint point) => (Date, Learned, Evaluation, LeftErd, RightErd) =
        (point.Date, point.Learned, new Evaluation(point.Result, []), point.Erd[0], point.Erd[1]);

    /// <summary>The recordings' own.</summary>
    public DateOnly? Date { get; }

    /// <summary>Whether the model is known to have learned from this day, which flatters its evaluation.</summary>
    public bool Learned { get; }

    /// <summary>How the model did, with an ask at each cue if it takes asks.</summary>
    public Evaluation Evaluation { get; }

    /// <summary>The change of power near C3 in the right hand's task: -0.3 is a fall of 30%. Null if none is near.</summary>
    public double? LeftErd { get; }

    /// <summary>The same near C4, in the left hand's task.</summary>
    public double? RightErd { get; }
}
