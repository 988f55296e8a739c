using EdgeBci.Recordings;
using EdgeBci.Recordings.Events;
using EdgeBci.Training;
using EdgeBci.Training.Fitting;
using MathNet.Numerics.Statistics;

namespace EdgeBci.Benchmarks;

/// <summary>The job of <c>Peers/mne_csp.py</c>, again and again in one process. Each round reads the files afresh.</summary>
internal static class WarmTraining
{
    public static double Seconds(string[] files)
    {
        var classes = new ClassMap(["left", "right"], ["T1", "T2"]);
        var settings = new TrainingSettings { Method = "csp", Folds = 5, Classes = classes };
        return Turns.Seconds(40, () => Trainer.Train([.. files.Select(file => Recording.Open(file))], settings))[0].Median();
    }
}
