using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Search.Bank.Sensitivity;

/// <summary>
/// The masses of injections: mostly a population's, and some from a broad range, so that another mass function needs only new
/// weights. Fixed masses have no density to weigh by, so they stay fixed.
/// </summary>
internal sealed class MassProposal
{
    private const double BroadLowestSolar = 5;
    private const double BroadHighestSolar = 100;

    /// <summary>About this share of the injections goes to the broad range.</summary>
    private const double BroadShare = 0.2;

    private readonly MassFunction _population;
    private readonly double _logRange;
    private readonly double _broadFactor;

    public MassProposal(PopulationSettings population)
    {
        _population = new MassFunction(population);
        (double lowest, double highest) = _population.Range;
        Range = _population.IsFixed
            ? _population.Range
            : (Math.Min(lowest, BroadLowestSolar), Math.Max(highest, BroadHighestSolar));
        _logRange = Math.Log(Range.HighestSolar / Range.LowestSolar);
        _broadFactor = BroadShare / (1 - BroadShare) * MeanVolume(_population);
    }

    /// <summary>A mass function within this range can be weighed.</summary>
    public (double LowestSolar, double HighestSolar) Range { get; }

    /// <summary>A pair, with the density that it was drawn from and the one that injections should have.</summary>
    public (double HeavierSolar, double LighterSolar, double Drawn, double Wanted) Draw(ref SplitMix random)
    {
        bool isBroad = !_population.IsFixed && random.NextUniform() < 0.5;
        (double first, double second) = isBroad ? DrawBroad(ref random) : _population.Draw(ref random);
        (double heavier, double lighter) = (Math.Max(first, second), Math.Min(first, second));
        if (_population.IsFixed)
        {
            return (heavier, lighter, 1, 1);
        }

        double drawn = (_population.Density(heavier, lighter) + BroadDensity(heavier, lighter)) / 2;
        return (heavier, lighter, drawn, WantedDensity(heavier, lighter));
    }

    /// <summary>
    /// About what share of the injections tell of a mass function, counted as if they had equal weights. Unlike the scatter of
    /// those that were found, this also knows of the masses at which none was.
    /// </summary>
    public double EfficiencyFor(MassFunction masses)
    {
        if (_population.IsFixed)
        {
            return 1;
        }

        double allVolume = MeanVolume(_population) / (1 - BroadShare);
        double WeighedVolume(double heavier, double lighter) =>
            heavier * lighter * masses.Density(heavier, lighter) / WantedDensity(heavier, lighter);

        return Math.Pow(MeanVolume(masses), 2) / (allVolume * Mean(masses, WeighedVolume));
    }

    /// <summary>The volume in which a pair is heard goes roughly as the product of its masses.</summary>
    private static double MeanVolume(MassFunction masses) => Mean(masses, (heavier, lighter) => heavier * lighter);

    private static double Mean(MassFunction masses, Func<double, double, double> ofPair)
    {
        const int Draws = 1000;
        var random = new SplitMix(SplitMix.Key(0, "volume"));
        double sum = 0;
        for (int i = 0; i < Draws; i++)
        {
            (double first, double second) = masses.Draw(ref random);
            sum += ofPair(Math.Max(first, second), Math.Min(first, second));
        }

        return sum / Draws;
    }

    /// <summary>Over its volume, the broad range gets as many light pairs as heavy ones.</summary>
    private double WantedDensity(double heavier, double lighter) =>
        _population.Density(heavier, lighter) + (_broadFactor * BroadDensity(heavier, lighter) / (heavier * lighter));

    private double BroadDensity(double heavier, double lighter) => 2 / (heavier * lighter * _logRange * _logRange);

    private (double, double) DrawBroad(ref SplitMix random) => (
        Range.LowestSolar * Math.Exp(_logRange * random.NextUniform()),
        Range.LowestSolar * Math.Exp(_logRange * random.NextUniform()));
}
