using EdgeBci.Training.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Methods.Auto;

/// <summary>The contrast that other people lead us to expect of a wearer, among format 2's whitened channels.</summary>
internal static class Expectation
{
    // So many people on the wearer's own electrodes have as much say as the prior that ships.
    private const double PeopleForHalf = 3;

    /// <summary>Channels x channels, the second class less the first. Zero where nothing is known.</summary>
    public static Matrix<double> Of(TrialSet band)
    {
        int sign = Mirror.RightLessLeft(band.ClassNames);
        Matrix<double> shipped = sign != 0 && band.Prior is { } prior
            ? sign * prior.ContrastOn(band.Channels)
            : Matrix<double>.Build.Dense(band.Channels.Count, band.Channels.Count);
        Matrix<double>[] people = [.. band.Others.Where(other => other.First is { Axes: not null, HasBothClasses: true })
            .Select(other => other.HasTwoSessions
                ? (ContrastOf(other.First) + ContrastOf(other.Second!)) / 2
                : ContrastOf(other.First))];
        if (people.Length == 0)
        {
            return shipped;
        }

        var mirror = new Mirror(band.Channels);
        double share = people.Length / (people.Length + PeopleForHalf);
        return Dense.WeightedSum(
            (1 - share, shipped), (share, sign != 0 && mirror.HasPairs ? mirror.Odd(Dense.Mean(people)) : Dense.Mean(people)));
    }

    /// <summary>The difference between the classes' mean logarithms, for trials of format 2.</summary>
    public static Matrix<double> ContrastOf(TrialSet band)
    {
        Matrix<double> Mean(int label) =>
            Dense.Mean([.. band.Trials.Where(trial => trial.Label == label).Select(trial => Symmetric.Log(trial.Covariance))]);
        return Dense.Congruence(band.Axes!, Mean(1) - Mean(0));
    }
}
