using System.Globalization;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;

namespace PehStream.Core.Sky.Binaries;

/// <summary>How the two masses of a population's mergers are spread, at the source.</summary>
internal sealed class MassFunction(PopulationSettings population)
{
    /// <summary>Whether every pair is the same.</summary>
    public bool IsFixed => population.Masses == MassModel.Fixed || Range.LowestSolar == Range.HighestSolar;

    /// <summary>No body is lighter or heavier.</summary>
    public (double LowestSolar, double HighestSolar) Range => population.Masses switch
    {
        MassModel.Fixed =>
            (Math.Min(population.Mass1Solar, population.Mass2Solar), Math.Max(population.Mass1Solar, population.Mass2Solar)),
        MassModel.Uniform => (population.MinMassSolar, population.MaxMassSolar),
        _ => (PowerLawPeak.LowestSolar, PowerLawPeak.HeaviestSolar),
    };

    /// <summary>Its name in a sentence, after "the masses are".</summary>
    public string Description => population.Masses switch
    {
        MassModel.Fixed => string.Create(CultureInfo.InvariantCulture, $"{Range.HighestSolar} and {Range.LowestSolar} suns"),
        MassModel.Uniform =>
            string.Create(CultureInfo.InvariantCulture, $"uniform from {Range.LowestSolar} to {Range.HighestSolar} suns"),
        _ => "GWTC-3's Power Law + Peak",
    };

    /// <summary>In no order.</summary>
    public (double Mass1Solar, double Mass2Solar) Draw(ref SplitMix random) => population.Masses switch
    {
        MassModel.Fixed => (population.Mass1Solar, population.Mass2Solar),
        MassModel.Uniform => (UniformMass(ref random), UniformMass(ref random)),
        _ => PowerLawPeak.Draw(ref random),
    };

    /// <summary>The share of pairs for each square solar mass. Fixed masses have no density, and give 1.</summary>
    public double Density(double heavierSolar, double lighterSolar)
    {
        (double lowest, double highest) = Range;
        return population.Masses switch
        {
            MassModel.Gwtc3 => PowerLawPeak.Density(heavierSolar, lighterSolar),
            _ when IsFixed => 1,
            _ => lighterSolar >= lowest && heavierSolar <= highest ? 2 / Math.Pow(highest - lowest, 2) : 0,
        };
    }

    private double UniformMass(ref SplitMix random) =>
        population.MinMassSolar + ((population.MaxMassSolar - population.MinMassSolar) * random.NextUniform());
}
