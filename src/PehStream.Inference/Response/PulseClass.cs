using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Detectors;
using PehStream.Core.Sky;

namespace PehStream.Inference.Response;

/// <summary>Pulses of one width, and their rate by optimal SNR on a logarithmic grid.</summary>
internal sealed class PulseClass(double redshift, double halfWidthSamples)
{
    public const double LogStep = 0.01;

    /// <summary>Optimal SNRs from 0.001 to a million.</summary>
    public const int FirstStep = -690;
    public const int Steps = 2070;

    private const int RedshiftIntervals = 48;

    /// <summary>A power above 1 puts the classes closer together at low redshift.</summary>
    private const double RedshiftSpacingPower = 1.5;

    // The mergers are summed in shells of even width in log z, from the farthest in.
    private const double LogRedshiftStep = 0.005;
    private const double NearestRedshift = 1e-7;

    /// <summary>Just short of the last step, so that every position has a step above it.</summary>
    private const double HighestPosition = Steps - 1.001;

    public double Redshift => redshift;

    public double HalfWidthSamples => halfWidthSamples;

    public double[] RateHz { get; } = new double[Steps];

    public static double OptimalSnrAt(double index) => Math.Exp((FirstStep + index) * LogStep);

    /// <summary>
    /// A population of unit r0 that does not evolve. Each merger is shared between the two classes around its redshift,
    /// so weighting the classes by e(z) gives any other history.
    /// </summary>
    public static PulseClass[] Of(Population population)
    {
        double maxRedshift = population.Settings.MaxRedshift;
        var rate = new MergerRate(population.Cosmology, evolution: _ => 1, maxRedshift);
        PulseClass[] classes = EmptyClasses(population);
        (double LogResponse, double Share)[] antenna =
        [
            .. Antenna.Distribution.Select(point => (Math.Log(point.Response), point.Share)),
        ];

        int upper = RedshiftIntervals;
        foreach (double z in ShellRedshifts(maxRedshift))
        {
            while (classes[upper - 1].Redshift > z)
            {
                upper--;
            }

            double hz = rate.PerRedshiftHz(z) * z * LogRedshiftStep;
            double amplitudeSigma = population.AmplitudeSigma(population.Cosmology.LuminosityDistanceMpc(z), antenna: 1);
            PulseClass nearer = classes[upper - 1];
            PulseClass farther = classes[upper];
            double fartherShare = (z - nearer.Redshift) / (farther.Redshift - nearer.Redshift);
            farther.Add(amplitudeSigma, hz * fartherShare, antenna);
            nearer.Add(amplitudeSigma, hz * (1 - fartherShare), antenna);
        }

        return classes;
    }

    /// <summary>Glitches at one a second.</summary>
    public static PulseClass OfGlitches(DetectorSettings detector)
    {
        const double MillisecondsPerSecond = 1000;
        double halfWidthSeconds = detector.GlitchHalfWidthMs / MillisecondsPerSecond;
        var glitches = new PulseClass(redshift: 0, halfWidthSeconds * SampleClock.RateHz);
        for (int step = 0; step < Steps; step++)
        {
            double aboveLowerEdge = ShareOfGlitchesAbove(OptimalSnrAt(step - 0.5), detector);
            double aboveUpperEdge = step == Steps - 1 ? 0 : ShareOfGlitchesAbove(OptimalSnrAt(step + 0.5), detector);
            glitches.RateHz[step] = aboveLowerEdge - aboveUpperEdge;
        }

        return glitches;
    }

    private static double ShareOfGlitchesAbove(double snr, DetectorSettings detector) =>
        Math.Min(1, Math.Pow(snr / detector.GlitchMinSnr, -detector.GlitchSlope));

    private static PulseClass[] EmptyClasses(Population population)
    {
        var classes = new PulseClass[RedshiftIntervals + 1];
        for (int i = 0; i < classes.Length; i++)
        {
            double exponent = Math.Pow((double)i / RedshiftIntervals, RedshiftSpacingPower);
            double z = Math.Pow(1 + population.Settings.MaxRedshift, exponent) - 1;
            classes[i] = new PulseClass(z, population.HalfWidthSamples(z));
        }

        return classes;
    }

    /// <summary>The middle of each shell.</summary>
    private static IEnumerable<double> ShellRedshifts(double maxRedshift)
    {
        double z = maxRedshift * Math.Exp(-LogRedshiftStep / 2);
        while (z > NearestRedshift)
        {
            yield return z;
            z *= Math.Exp(-LogRedshiftStep);
        }
    }

    /// <summary>Spreads a rate over the antenna pattern, and shares each part between the two steps around its SNR.</summary>
    private void Add(double amplitudeSigma, double hz, (double LogResponse, double Share)[] antenna)
    {
        double logSnr = Math.Log(amplitudeSigma * GaussianPulse.SnrPerAmplitude(halfWidthSamples));
        foreach ((double logResponse, double share) in antenna)
        {
            double position = Math.Clamp(((logSnr + logResponse) / LogStep) - FirstStep, 0, HighestPosition);
            int lowerStep = (int)position;
            double upperShare = position - lowerStep;
            RateHz[lowerStep] += hz * share * (1 - upperShare);
            RateHz[lowerStep + 1] += hz * share * upperShare;
        }
    }
}
