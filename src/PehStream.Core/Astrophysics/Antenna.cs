using PehStream.Core.Randomness;

namespace PehStream.Core.Astrophysics;

/// <summary>The detector's response |F+| to a linearly polarised wave, which is 1 at best.</summary>
internal static class Antenna
{
    /// <summary>The distribution of the response over the sky, as points whose shares sum to 1.</summary>
    public static IReadOnlyList<(double Response, double Share)> Distribution => Quadrature.Points;

    public static double Response(double cosTheta, double phi, double psi)
    {
        (double sin2Phi, double cos2Phi) = Math.SinCos(2 * phi);
        (double sin2Psi, double cos2Psi) = Math.SinCos(2 * psi);
        return Math.Abs(((1 + (cosTheta * cosTheta)) / 2 * cos2Phi * cos2Psi) - (cosTheta * sin2Phi * sin2Psi));
    }

    /// <summary>The response for a uniform sky position and polarisation.</summary>
    public static double Draw(ref SplitMix random) =>
        Response((2 * random.NextUniform()) - 1, Math.PI * random.NextUniform(), Math.PI * random.NextUniform());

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
            foreach (double cosTheta in midpoints)
            {
                foreach (double phi in midpoints)
                {
                    foreach (double psi in midpoints)
                    {
                        double response = Response(cosTheta, phi * Math.PI / 4, psi * Math.PI / 2);
                        sums[(int)(response * Bins)] += response;
                        counts[(int)(response * Bins)]++;
                    }
                }
            }

            return [.. sums.Zip(counts).Where(bin => bin.Second > 0).Select(bin => (bin.First / bin.Second, bin.Second / Math.Pow(Steps, 3)))];
        }
    }
}
