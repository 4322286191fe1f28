using MathNet.Numerics.Integration;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Inference.Selection;

/// <summary>Pairs of masses at the source, over which a sum stands for the mean over a mass function.</summary>
internal static class MassGrid
{
    /// <summary>The heavier mass has the peak and the edges, and the lighter is smooth.</summary>
    private const int HeavierPoints = 96;
    private const int LighterPoints = 16;

    /// <summary>The shares add up to 1.</summary>
    public static (double HeavierSolar, double LighterSolar, double Share)[] Of(MassFunction masses)
    {
        (double lowestSolar, double highestSolar) = masses.Range;
        if (masses.IsFixed)
        {
            return [(highestSolar, lowestSolar, 1)];
        }

        List<(double HeavierSolar, double LighterSolar, double Share)> pairs = [];
        foreach ((double heavierSolar, double heavierWidth) in Points(lowestSolar, highestSolar, HeavierPoints))
        {
            foreach ((double lighterSolar, double lighterWidth) in Points(lowestSolar, heavierSolar, LighterPoints))
            {
                pairs.Add((heavierSolar, lighterSolar, masses.Density(heavierSolar, lighterSolar) * heavierWidth * lighterWidth));
            }
        }

        double total = pairs.Sum(pair => pair.Share);
        return [.. pairs.Select(pair => pair with { Share = pair.Share / total })];
    }

    /// <summary>Gauss-Legendre points in the logarithm, since most pairs are light.</summary>
    private static IEnumerable<(double MassSolar, double WidthSolar)> Points(double fromSolar, double toSolar, int count)
    {
        var rule = new GaussLegendreRule(Math.Log(fromSolar), Math.Log(toSolar), count);
        return rule.Abscissas.Zip(rule.Weights, (logMass, weight) => (Math.Exp(logMass), weight * Math.Exp(logMass)));
    }
}
