using PehStream.Core.Sky;

namespace PehStream.Core.Detectors;

/// <summary>The detector's response |F+| to a linearly polarised wave, which is 1 at best.</summary>
internal static class Antenna
{
    private const int Steps = 48;
    private const int Bins = 128;

    // Lazy, so that a run which only draws mergers never pays for the integral.
    private static readonly Lazy<(double Response, double Share)[]> Points = new(IntegrateOverSky);

    /// <summary>The distribution of the response over the sky, as points whose shares sum to 1.</summary>
    public static IReadOnlyList<(double Response, double Share)> Distribution => Points.Value;

    public static double Response(in Orientation wave)
    {
        double aligned = (1 + (wave.CosTheta * wave.CosTheta)) / 2 * wave.TwoPhi.Cos * wave.TwoPsi.Cos;
        double rotated = wave.CosTheta * wave.TwoPhi.Sin * wave.TwoPsi.Sin;
        return Math.Abs(aligned - rotated);
    }

    /// <summary>The rate, for unit r0, of pulses above an amplitude, over the whole sky and before noise is added.</summary>
    public static double LouderThanHz(Population population, double amplitudeSigma) =>
        Distribution.Sum(point => point.Share * population.LouderThanHz(amplitudeSigma, point.Response));

    private static (double Response, double Share)[] IntegrateOverSky()
    {
        double[] midpoints = [.. Enumerable.Range(0, Steps).Select(i => (i + 0.5) / Steps)];
        (double, double)[] quarterTurn = Array.ConvertAll(midpoints, part => Math.SinCos(part * Math.PI / 2));
        (double, double)[] halfTurn = Array.ConvertAll(midpoints, part => Math.SinCos(part * Math.PI));

        double[] sums = new double[Bins];
        int[] counts = new int[Bins];
        foreach (double cosTheta in midpoints)
        {
            foreach ((double, double) twoPhi in quarterTurn)
            {
                foreach ((double, double) twoPsi in halfTurn)
                {
                    double response = Response(new Orientation(cosTheta, twoPhi, twoPsi));
                    int bin = (int)(response * Bins);
                    sums[bin] += response;
                    counts[bin]++;
                }
            }
        }

        IEnumerable<int> filledBins = Enumerable.Range(0, Bins).Where(bin => counts[bin] > 0);
        return [.. filledBins.Select(bin => (sums[bin] / counts[bin], counts[bin] / Math.Pow(Steps, 3)))];
    }
}
