using System.Numerics.Tensors;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Search.Bank.Sensitivity;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Inference.Strain;

/// <summary>A run's found injections, weighed for the first population of some settings.</summary>
internal sealed class WeighedInjections
{
    /// <summary>Injections also differ in weight by their distances, which raises the variance by about this factor.</summary>
    private const double UnevenWeights = 1.4;

    private readonly (FoundInjection Injection, double VolumeTime)[] _found;

    /// <summary>
    /// The least variance of the volume-time over its square. With other masses it may rest on rare injections of great weight,
    /// and a run that has none of those would seem both less sensitive and better measured than it is.
    /// </summary>
    private readonly double _leastVariance;

    /// <exception cref="InputException">The injections cannot stand for that population.</exception>
    public WeighedInjections(MeasuredSensitivity sensitivity, Settings settings)
    {
        ThrowIfUncovered(sensitivity.DrawnUnder, settings);
        PopulationSettings population = settings.Populations[0];
        var masses = new MassFunction(population);
        _found =
        [
            .. sensitivity.Found
                .Where(each => each.Redshift <= population.MaxRedshift)
                .Select(each => (Injection: each, VolumeTime: VolumeTimeOf(each, masses)))
                .Where(each => each.VolumeTime > 0),
        ];
        PopulationSettings drawn = sensitivity.DrawnUnder.Populations[0];
        IsReweighted = masses.Description != new MassFunction(drawn).Description;
        _leastVariance = IsReweighted
            ? UnevenWeights / (sensitivity.Found.Count * new MassProposal(drawn).EfficiencyFor(masses))
            : 0;
    }

    /// <summary>Those that the population could have given.</summary>
    public int Count => _found.Length;

    /// <summary>Whether the masses are not those that the injections were drawn for.</summary>
    public bool IsReweighted { get; }

    /// <summary>In Gpc^3 yr, without evolution.</summary>
    public static double VolumeTimeOf(in FoundInjection injection, MassFunction masses) =>
        injection.Weight * masses.Density(injection.HeavierSolar, injection.LighterSolar);

    public IReadOnlyDictionary<DetectorSet, FoundRanks> RanksUnder(Func<double, double> evolution)
    {
        Dictionary<DetectorSet, FoundRanks> ranks = [];
        foreach ((FoundInjection injection, double volumeTime) in _found)
        {
            FoundRanks.Add(ranks, injection, volumeTime * evolution(injection.Redshift));
        }

        double total = ranks.Values.Sum(each => TensorPrimitives.Sum(each.VolumeTimes));
        double variance = ranks.Values.Sum(each => TensorPrimitives.Sum(each.Variances));
        foreach (FoundRanks each in ranks.Values)
        {
            each.ScaleVariances(Math.Max(1, _leastVariance * total * total / variance));
        }

        return ranks;
    }

    /// <summary>When each injection of some detectors came, and its volume-time.</summary>
    public IEnumerable<(double Gps, double VolumeTime)> Of(DetectorSet live, Func<double, double> evolution) => _found
        .Where(each => each.Injection.Live == live)
        .Select(each => (each.Injection.TimeGps, each.VolumeTime * evolution(each.Injection.Redshift)));

    private static void ThrowIfUncovered(Settings drawnUnder, Settings settings)
    {
        (PopulationSettings drawn, PopulationSettings asked) = (drawnUnder.Populations[0], settings.Populations[0]);
        (MassFunction drawnMasses, MassFunction askedMasses) = (new(drawn), new(asked));
        (double lowest, double highest) = new MassProposal(drawn).Range;
        string? cause = null;
        if (settings.Cosmology != drawnUnder.Cosmology)
        {
            cause = "were placed in another cosmology";
        }
        else if (asked.MaxSpin != drawn.MaxSpin)
        {
            cause = $"have spins up to {drawn.MaxSpin}, and cannot be weighed for another max_spin";
        }
        else if (asked.MaxRedshift > drawn.MaxRedshift)
        {
            cause = $"reach only to a redshift of {drawn.MaxRedshift}";
        }
        else if (drawnMasses.IsFixed && (!askedMasses.IsFixed || askedMasses.Range != drawnMasses.Range))
        {
            cause = $"all have masses of {drawnMasses.Description}";
        }
        else if (askedMasses.IsFixed && !drawnMasses.IsFixed)
        {
            cause = "have a spread of masses, and cannot be weighed for fixed ones, though they can for a uniform range";
        }
        else if (askedMasses.Range.LowestSolar < lowest || askedMasses.Range.HighestSolar > highest)
        {
            cause = $"have masses only from {lowest} to {highest} suns";
        }

        if (cause is not null)
        {
            throw new InputException($"The run's injections {cause}. For this population, search again with its settings.");
        }
    }
}
