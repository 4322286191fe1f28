using PehStream.Core.Randomness;

namespace PehStream.Core.Detectors;

/// <summary>The detector's response |F+| to a linearly polarised wave, which is 1 at best.</summary>
internal static class Antenna
{
    /// <summary>The distribution of the response over the sky, as points whose shares sum to 1.</summary>
    public static IReadOnlyList<(double Response, double Share)> Distribution => Quadrature.Points;

    /// <summary>
    /// The response at a polar angle, with the sines and cosines of twice the azimuth and twice the polarisation.
    /// </summary>
    public static double Response(double cosTheta, (double Sin, double Cos) twoPhi, (double Sin, double Cos) twoPsi) =>
        Math.Abs(((1 + (cosTheta * cosTheta)) / 2 * twoPhi.Cos * twoPsi.Cos) - (cosTheta * twoPhi.Sin * twoPsi.Sin));

    /// <summary>The response for a uniform sky position and polarisation.</summary>
    public static double Draw(ref SplitMix random)
    {
        double cosTheta = (2 * random.NextUniform()) - 1;
        return Response(cosTheta, DrawAngle(ref random), DrawAngle(ref random));
    }

    /// <summary>A point in a disc has a uniform angle, and so has its square, which needs neither a root nor a sine.</summary>
    private static (double Sin, double Cos) DrawAngle(ref SplitMix random)
    {
        while (true)
        {
            double x = (2 * random.NextUniform()) - 1, y = random.NextUniform(), squared = (x * x) + (y * y);
            if (squared < 1)
            {
                return (2 * x * y / squared, ((x * x) - (y * y)) / squared);
            }
        }
    }

    // A class of its own, so that a run which only draws never pays for the integral.
    private static class Quadrature
    {
        public static readonly (double Response, double Share)[] Points = Integrate();

        private static (double, double)[] Integrate()
        {
            const int Steps = 48, Bins = 128;
            double[] sums = new double[Bins];
            int[] counts = new int[Bins];
            double[] midpoints = [.. Enumerable.Range(0, Steps).Select(i => (i + 0.5) / Steps)];
            (double, double)[] quarterTurn = Array.ConvertAll(midpoints, part => Math.SinCos(part * Math.PI / 2));
            (double, double)[] halfTurn = Array.ConvertAll(midpoints, part => Math.SinCos(part * Math.PI));
            foreach (double cosTheta in midpoints)
            {
                foreach ((double, double) twoPhi in quarterTurn)
                {
                    foreach ((double, double) twoPsi in halfTurn)
                    {
                        double response = Response(cosTheta, twoPhi, twoPsi);
                        sums[(int)(response * Bins)] += response;
                        counts[(int)(response * Bins)]++;
                    }
                }
            }

            return
            [
                .. sums.Zip(counts)
                    .Where(bin => bin.Second > 0)
                    .Select(bin => (bin.First / bin.Second, bin.Second / Math.Pow(Steps, 3))),
            ];
        }
    }
}
