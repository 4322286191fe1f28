using MathNet.Numerics.Integration;
using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Tests.Selection;

public sealed class MassFunctionTests
{
    [Theory]
    [InlineData("gwtc3")]
    [InlineData("uniform")]
    public void The_density_integrates_to_one(string model) =>
        Expect.Relative(1, ShareOf(MassesOf(model), 0, 200, 0, 1), tolerance: 1e-3);

    [Theory]
    [InlineData("gwtc3")]
    [InlineData("uniform")]
    public void The_draws_follow_the_density_in_the_heavier_mass_and_the_ratio(string model)
    {
        const int Draws = 200_000;
        MassFunction masses = MassesOf(model);
        var random = new SplitMix(1);
        (double Heavier, double Ratio)[] pairs = new (double, double)[Draws];
        for (int i = 0; i < Draws; i++)
        {
            (double first, double second) = masses.Draw(ref random);
            pairs[i] = (Math.Max(first, second), Math.Min(first, second) / Math.Max(first, second));
        }

        foreach ((double from, double to) in new[] { (0, 8), (8, 12), (12, 28), (28, 40), (40, 200) })
        {
            foreach ((double low, double high) in new[] { (0, 0.5), (0.5, 0.8), (0.8, 1) })
            {
                int count = pairs.Count(pair =>
                    pair.Heavier > from && pair.Heavier <= to && pair.Ratio > low && pair.Ratio <= high);
                Expect.Poisson(Draws * ShareOf(masses, from, to, low, high), count);
            }
        }
    }

    private static MassFunction MassesOf(string model) =>
        new(new PopulationSettings { Masses = Enum.Parse<MassModel>(model, ignoreCase: true) });

    private static double ShareOf(MassFunction masses, double fromSolar, double toSolar, double lowRatio, double highRatio)
    {
        (double lowest, double highest) = masses.Range;
        static double Integral(Func<double, double> density, double from, double to) =>
            to > from ? GaussLegendreRule.Integrate(density, from, to, order: 256) : 0;
        double Marginal(double heavier) =>
            Integral(lighter => masses.Density(heavier, lighter), Math.Max(lowest, lowRatio * heavier), highRatio * heavier);
        return Integral(Marginal, Math.Max(lowest, fromSolar), Math.Min(highest, toSolar));
    }
}
