using MathNet.Numerics.Statistics;

namespace PehStream.Inference.Statistics;

/// <summary>The two-sample, two-dimensional test of Fasano and Franceschini (1987).</summary>
internal static class KolmogorovSmirnov2D
{
    public const int FewestPoints = 3;

    /// <summary>The largest difference between the samples' shares of a quadrant, and the chance of a larger one.</summary>
    public static (double Distance, double Probability) Compare(
        IReadOnlyList<(double X, double Y)> first, IReadOnlyList<(double X, double Y)> second)
    {
        double aroundFirst = first.Max(origin => LargestDifference(first, second, origin));
        double aroundSecond = second.Max(origin => LargestDifference(first, second, origin));
        double distance = (aroundFirst + aroundSecond) / 2;

        double effectiveCount = (double)first.Count * second.Count / (first.Count + second.Count);
        double rootCount = Math.Sqrt(effectiveCount);
        double meanSquaredCorrelation = (SquaredCorrelation(first) + SquaredCorrelation(second)) / 2;
        double uncorrelated = Math.Sqrt(Math.Max(0, 1 - meanSquaredCorrelation));

        // This empirical factor lets the one-dimensional distribution serve in two.
        double correction = 1 + (uncorrelated * (0.25 - (0.75 / rootCount)));
        return (distance, KolmogorovTail(rootCount * distance / correction));
    }

    private static double LargestDifference(
        IReadOnlyList<(double X, double Y)> first, IReadOnlyList<(double X, double Y)> second, (double X, double Y) origin)
    {
        double[] firstShares = Quadrants(first, origin);
        double[] secondShares = Quadrants(second, origin);
        return firstShares.Zip(secondShares, (a, b) => Math.Abs(a - b)).Max();
    }

    private static double SquaredCorrelation(IReadOnlyList<(double X, double Y)> points)
    {
        double correlation = Correlation.Pearson(points.Select(point => point.X), points.Select(point => point.Y));
        return double.IsFinite(correlation) ? correlation * correlation : 0;
    }

    private static double KolmogorovTail(double x)
    {
        // Below this the series converges slowly, and the tail is all but 1.
        const double LeastArgument = 0.2;
        const int Terms = 50;
        if (x < LeastArgument)
        {
            return 1;
        }

        double sum = 0;
        for (int j = 1; j <= Terms; j++)
        {
            int sign = j % 2 == 1 ? 1 : -1;
            sum += sign * Math.Exp(-2 * j * j * x * x);
        }

        return Math.Clamp(2 * sum, 0, 1);
    }

    /// <summary>The share of the points in each quadrant around an origin.</summary>
    private static double[] Quadrants(IReadOnlyList<(double X, double Y)> points, (double X, double Y) origin)
    {
        double[] shares = new double[4];
        foreach ((double x, double y) in points)
        {
            int column = x > origin.X ? 1 : 0;
            int row = y > origin.Y ? 1 : 0;
            shares[(2 * row) + column] += 1.0 / points.Count;
        }

        return shares;
    }
}
