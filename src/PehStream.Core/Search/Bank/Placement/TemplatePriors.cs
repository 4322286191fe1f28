using PehStream.Core.Configuration;
using PehStream.Core.Randomness;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Core.Search.Bank.Placement;

/// <summary>
/// Each template's share of the mergers that a detector can hear: those that it matches better than any other does.
/// </summary>
internal static class TemplatePriors
{
    /// <summary>This share is spread evenly, so that a merger that nobody expected can still be found.</summary>
    private const double EvenShare = 0.05;

    private const int DrawsPerTemplate = 40;
    private const int MostDraws = 20_000;

    /// <summary>About the SNR that a merger needs in one detector.</summary>
    private const double HeardSnr = 6;

    /// <summary>For masses and spins that are uniform in a range, and distances that are uniform in volume.</summary>
    public static float[] Uniform(IReadOnlyList<Binary> bank, BinaryRange range, SketchGrid grid)
    {
        var random = new SplitMix(SplitMix.Key(0, "prior"));
        return Shares(bank, grid, () =>
        {
            // Light binaries are drawn more often than they occur, since they are spread over many more templates.
            Sketch sketch = grid.SketchOf(range.Draw(slope: 1, ref random));
            return (sketch, sketch.Binary.Mass1Solar * sketch.Binary.Mass2Solar * Math.Pow(sketch.SnrAt1Mpc, 3));
        });
    }

    /// <summary>For the mergers of some populations, with their redshifts.</summary>
    public static float[] Of(IReadOnlyList<Binary> bank, Population[] populations, SketchGrid grid)
    {
        var random = new SplitMix(SplitMix.Key(0, "prior"));
        return Shares(bank, grid, () =>
        {
            Population population = populations[(int)(random.NextUniform() * populations.Length)];

            // Most redshifts are drawn low, where the mergers that can be heard are.
            double root = random.NextUniform();
            double redshift = population.Settings.MaxRedshift * root * root * root;
            Sketch sketch = grid.SketchOf(BinaryDraw.Next(population.Settings, redshift, ref random));
            double bestSnr = sketch.SnrAt1Mpc / population.Cosmology.LuminosityDistanceMpc(redshift);
            double share = populations.Length > 1 ? population.Settings.R0 : 1;
            double rate = share * root * root * population.Rate.PerRedshiftHz(redshift);
            return (sketch, rate * ShareOfDirections(HeardSnr / bestSnr));
        });
    }

    /// <summary>
    /// The share of directions and inclinations that keep some part of the best SNR, by the fit of Dominik et al. 2015
    /// (arXiv:1405.7016).
    /// </summary>
    private static double ShareOfDirections(double part)
    {
        double square = part < 1 ? (1 - part) * (1 - part) : 0;
        return (0.374222 * square) + (2.04216 * Math.Pow(square, 2)) - (2.63948 * Math.Pow(square, 4))
            + (1.223098 * Math.Pow(square, 5));
    }

    private static float[] Shares(IReadOnlyList<Binary> bank, SketchGrid grid, Func<(Sketch Sketch, double Weight)> draw)
    {
        const float LeastMatch = 0.9f;

        var index = new SketchIndex(grid);
        foreach (Sketch sketch in bank.Select(grid.SketchOf))
        {
            index.Add(sketch);
        }

        double[] weights = new double[bank.Count];
        for (int i = 0; i < Math.Min(MostDraws, DrawsPerTemplate * (long)bank.Count); i++)
        {
            if (draw() is (var sketch, > 0 and var weight) && index.Find(sketch) is (var template, >= LeastMatch))
            {
                weights[template] += weight;
            }
        }

        double total = weights.Sum();
        double even = 1.0 / bank.Count;
        return [.. weights.Select(weight => (float)(total > 0 ? double.Lerp(weight / total, even, EvenShare) : even))];
    }
}
