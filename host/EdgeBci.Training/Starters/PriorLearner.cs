using EdgeBci.Electrodes;
using EdgeBci.Recordings;
using EdgeBci.Recordings.Studies;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Fitting;
using EdgeBci.Training.Methods.Auto;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Starters;

/// <summary>Learns the prior from a study: each subject's mean contrast over their sessions and over auto's bands.</summary>
internal static class PriorLearner
{
    // Whatever else a file for left against right is cut to, it keeps this one.
    private const string FingerprintChannel = "C3";

    /// <exception cref="InputException">The study is not of left against right, or lacks what a prior needs.</exception>
    public static Population Learn(Study study, IProgress<double>? progress = null)
    {
        if (study.Channels is not { } channels || channels.Any(name => Montage.Find(name) is null)
            || !channels.Contains(FingerprintChannel) || study.Pairs.Any(pair => pair.Subject.Length == 0))
        {
            throw new InputException(
                "A prior needs to know where each electrode is, and whose each recording is.",
                $"List \"channels\" of the 10-20 system, with {FingerprintChannel}, and give each pair a \"subject\".");
        }

        var settings = new TrainingSettings { Classes = study.Classes, Channels = channels, Interval = study.Interval };
        return new Population(channels, Jobs.Map([.. study.Pairs.GroupBy(pair => pair.Subject)], progress, (pairs, _) =>
        {
            Recording[][] sessions = [.. pairs.SelectMany(pair => new[] { pair.Train, pair.Test })
                .DistinctBy(paths => string.Join('\n', paths))
                .Select(paths => paths.Select(path => Recording.Open(path)).ToArray())];
            return new PriorTerm(
                pairs.Key,
                [.. sessions.SelectMany(runs => runs, (_, run) => SourcePrint.Of(run, run.Select([FingerprintChannel])[0]))
                    .Distinct()],
                new Mirror(channels).Odd(Dense.Mean([.. sessions.Select(runs => Contrast(runs, settings))])));
        }));
    }

    private static Matrix<double> Contrast(Recording[] runs, TrainingSettings settings)
    {
        Calibration calibration = Trainer.Prepare(runs, settings);
        int sign = Mirror.RightLessLeft(calibration.Session.Classes.Names);
        if (sign == 0 || calibration.DeadChannels.Count > 0)
        {
            throw new InputException(
                sign == 0
                    ? $"The classes of {runs[0].Name} are not left and right."
                    : $"In {runs[0].Name}, {calibration.DeadChannels[0]}.",
                "Mend the study, or leave that session out of it.");
        }

        return sign * Dense.Mean([.. AutoMethod.Bands.Select(band => Expectation.ContrastOf(
            new RecentredBand(calibration.Whole.Stretches, band.Within(calibration.Session.Schedule))
                .ToTrialSet(calibration.Session, calibration.Trials, calibration.Interval)))]);
    }
}
