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
    public const int FirstStep = -690, Steps = 2070;

    private const int RedshiftIntervals = 48;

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
        const double NearestRedshift = 1e-7, LogRedshiftStep = 0.005;
        double maxRedshift = population.Settings.MaxRedshift;
        var rate = new MergerRate(population.Cosmology, _ => 1, maxRedshift);
        PulseClass[] classes =
        [
            .. Enumerable.Range(0, RedshiftIntervals + 1)
                .Select(i => Math.Pow(1 + maxRedshift, Math.Pow((double)i / RedshiftIntervals, 1.5)) - 1)
                .Select(z => new PulseClass(z, population.HalfWidthSamples(z))),
        ];
        (double LogResponse, double Share)[] antenna =
        [
            .. Antenna.Distribution.Select(point => (Math.Log(point.Response), point.Share)),
        ];

        int upper = RedshiftIntervals;
        for (double z = maxRedshift * Math.Exp(-LogRedshiftStep / 2); z > NearestRedshift; z *= Math.Exp(-LogRedshiftStep))
        {
            while (classes[upper - 1].Redshift > z)
            {
                upper--;
            }

            double hz = rate.PerRedshiftHz(z) * z * LogRedshiftStep;
            double amplitude = population.AmplitudeSigma(population.Cosmology.LuminosityDistanceMpc(z), antenna: 1);
            double upperShare = (z - classes[upper - 1].Redshift) / (classes[upper].Redshift - classes[upper - 1].Redshift);
            classes[upper].Add(amplitude, hz * upperShare, antenna);
            classes[upper - 1].Add(amplitude, hz * (1 - upperShare), antenna);
        }

        return classes;
    }

    /// <summary>Glitches at one a second.</summary>
    public static PulseClass OfGlitches(DetectorSettings detector)
    {
        var glitches = new PulseClass(0, detector.GlitchHalfWidthMs / 1000 * SampleClock.RateHz);
        double Louder(double index) => Math.Min(1, Math.Pow(OptimalSnrAt(index) / detector.GlitchMinSnr, -detector.GlitchSlope));
        for (int i = 0; i < Steps; i++)
        {
            glitches.RateHz[i] = Louder(i - 0.5) - (i == Steps - 1 ? 0 : Louder(i + 0.5));
        }

        return glitches;
    }

    private void Add(double amplitudeSigma, double hz, (double LogResponse, double Share)[] antenna)
    {
        double logSnr = Math.Log(amplitudeSigma * GaussianPulse.SnrPerAmplitude(halfWidthSamples));
        foreach ((double logResponse, double share) in antenna)
        {
            double position = Math.Clamp(((logSnr + logResponse) / LogStep) - FirstStep, 0, Steps - 1.001);
            RateHz[(int)position] += hz * share * (1 - (position - (int)position));
            RateHz[(int)position + 1] += hz * share * (position - (int)position);
        }
    }
}
