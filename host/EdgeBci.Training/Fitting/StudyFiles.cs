using EdgeBci.Recordings;
using EdgeBci.Recordings.Studies;

namespace EdgeBci.Training.Fitting;

internal static class StudyFiles
{
    /// <summary>Every recording that a study names.</summary>
    public static IEnumerable<string> Files(this Study study) =>
        study.Pairs.SelectMany(pair => pair.Train.Concat(pair.Test).Concat(pair.Disturbance));
}
