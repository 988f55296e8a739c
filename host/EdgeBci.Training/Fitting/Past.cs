using EdgeBci.Models.Design;
using EdgeBci.Recordings;
using EdgeBci.Training.Calibrations;
using EdgeBci.Training.Methods;
using EdgeBci.Training.Numerics;
using EdgeBci.Training.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeBci.Training.Fitting;

/// <summary>A trial whose recording is gone.</summary>
/// <param name="Weight">Its say, against 1 for a new trial.</param>
/// <param name="Covariances">One a band, in the <see cref="ElectrodeSpace"/>.</param>
internal sealed record PastTrial(int Label, double Weight, IReadOnlyList<Matrix<double>> Covariances);

/// <summary>What earlier days add to a fit. Each was recentred on itself, so it fits whatever today's reference is.</summary>
/// <param name="Trials">Oldest first.</param>
/// <param name="Tasks">One a band, in the <see cref="ElectrodeSpace"/>.</param>
internal sealed record Past(IReadOnlyList<PassBand> Bands, IReadOnlyList<PastTrial> Trials, IReadOnlyList<TaskContrast> Tasks)
{
    /// <summary>These trials, and then the set's own.</summary>
    public TrialSet Before(TrialSet set, RecentredBand signal)
    {
        int band = Bands.ToList().IndexOf(signal.Band);
        ElectrodeSpace space = signal.Space;
        Trial Recalled(PastTrial trial)
        {
            Matrix<double> covariance = space.Leave(trial.Covariances[band]);
            return new Trial(
                trial.Label,
                covariance,
                new(() => Dense.Congruence(signal.Mixing, covariance)),
                () => throw new InvalidOperationException("An earlier day's samples are not kept."))
            {
                Weight = trial.Weight,
            };
        }

        return set with { Trials = [.. Trials.Select(Recalled), .. set.Trials] };
    }

    public TaskContrast TaskIn(RecentredBand signal) => Tasks[Bands.ToList().IndexOf(signal.Band)].Moved(signal.Space.Leave);

    /// <summary>
    /// The mean features of these trials, and then today's. The mean of a logarithm over windows lies below the logarithm of the
    /// whole trial's power, which is all that is kept, and today's trials show by how much.
    /// </summary>
    /// <param name="sets">For each of the layout's bands, from <see cref="Before"/>.</param>
    public double[][] FeaturesBefore(double[][] today, FilterLayout filters, TrialSet[] sets)
    {
        double[][][] variances = [.. filters.Bands.Zip(sets, (band, set) =>
            Dense.Variances(band.Filters, set.Trials.Select(trial => trial.Covariance)))];
        double[][] whole = [.. sets[0].Trials.Select((_, i) =>
            variances.SelectMany(band => band[i]).Select(variance => Math.Log(Math.Max(variance, 1e-6))).ToArray())];
        double[] below = [.. today[0].Select((_, f) => today.Select((own, i) => whole[Trials.Count + i][f] - own[f]).Average())];
        return [.. whole[..Trials.Count].Select(own => own.Zip(below, (feature, gap) => feature - gap).ToArray()), .. today];
    }
}
