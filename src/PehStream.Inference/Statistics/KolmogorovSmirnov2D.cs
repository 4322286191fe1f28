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
        double Largest(IEnumerable<(double, double)> origins) =>
            origins.Max(origin => Quadrants(first, origin).Zip(Quadrants(second, origin), (a, b) => Math.Abs(a - b)).Max());
        static double Squared(IReadOnlyList<(double X, double Y)> points) =>
            Correlation.Pearson(points.Select(point => point.X), points.Select(point => point.Y)) is var r && double.IsFinite(r)
                ? r * r
                : 0;

        double distance = (Largest(first) + Largest(second)) / 2;
        double root = Math.Sqrt((double)first.Count * second.Count / (first.Count + second.Count));
        double uncorrelated = Math.Sqrt(Math.Max(0, 1 - ((Squared(first) + Squared(second)) / 2)));
        return (distance, KolmogorovTail(root * distance / (1 + (uncorrelated * (0.25 - (0.75 / root))))));
    }

    private static double KolmogorovTail(double x) =>
        x < 0.2
            ? 1
            : Math.Clamp(2 * Enumerable.Range(1, 50).Sum(j => (j % 2 == 1 ? 1 : -1) * Math.Exp(-2 * j * j * x * x)), 0, 1);

    private static double[] Quadrants(IReadOnlyList<(double X, double Y)> points, (double X, double Y) origin)
    {
        double[] shares = new double[4];
        foreach ((double x, double y) in points)
        {
            shares[(x > origin.X ? 1 : 0) + (y > origin.Y ? 2 : 0)] += 1.0 / points.Count;
        }

        return shares;
    }
}
