using MathNet.Numerics.Interpolation;
using PehStream.Core.Configuration;

namespace PehStream.Core.Sky;

/// <summary>One kind of merger as the detector sees it: how often, how loud and how long.</summary>
internal sealed class Population
{
    private const double ReferenceDistanceMpc = 200;

    private readonly double _amplitudeSigmaAt1Mpc;
    private readonly LinearSpline _redshiftByDistance;

    public Population(PopulationSettings settings, Cosmology cosmology)
    {
        Settings = settings;
        Cosmology = cosmology;
        Rate = new MergerRate(
            cosmology, Evolution.Of(settings.StarFormation, settings.DelayGyr, cosmology), settings.MaxRedshift);
        _amplitudeSigmaAt1Mpc = settings.SnrAt200Mpc * ReferenceDistanceMpc / GaussianPulse.SnrPerAmplitude(HalfWidthSamples(0));

        double[] redshifts = Cosmology.RedshiftGrid(settings.MaxRedshift, intervals: 2048);
        _redshiftByDistance = LinearSpline.InterpolateSorted(
            Array.ConvertAll(redshifts, cosmology.LuminosityDistanceMpc), redshifts);
    }

    public PopulationSettings Settings { get; }

    public Cosmology Cosmology { get; }

    /// <summary>The rate for unit r0; multiply by r0 for the observed rate.</summary>
    public MergerRate Rate { get; }

    public static Population[] AllOf(Settings settings)
    {
        var cosmology = new Cosmology(settings.Cosmology);
        return [.. settings.Populations.Select(population => new Population(population, cosmology))];
    }

    public double HalfWidthSamples(double redshift) => (1 + redshift) * Settings.HalfWidthMs / 1000 * SampleClock.RateHz;

    public double AmplitudeSigma(double luminosityDistanceMpc, double antenna) =>
        _amplitudeSigmaAt1Mpc * antenna / luminosityDistanceMpc;

    /// <summary>The rate, for unit r0, of pulses above an amplitude if all had the same antenna response.</summary>
    public double LouderThanHz(double amplitudeSigma, double antenna)
    {
        double distanceMpc = _amplitudeSigmaAt1Mpc * antenna / amplitudeSigma;
        return Rate.WithinHz(_redshiftByDistance.Interpolate(distanceMpc));
    }
}
