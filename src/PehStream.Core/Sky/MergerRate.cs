using MathNet.Numerics.Interpolation;

namespace PehStream.Core.Sky;

/// <summary>The observed all-sky merger rate against redshift, for a local density of 1 Gpc^-3 yr^-1.</summary>
internal sealed class MergerRate
{
    private readonly Cosmology _cosmology;
    private readonly Func<double, double> _evolution;
    private readonly double _maxRedshift;

    // The cube root of the rate is nearly linear in z, so straight lines between points are accurate down to z = 0.
    private readonly LinearSpline _rootByRedshift;
    private readonly LinearSpline _redshiftByRoot;

    public MergerRate(Cosmology cosmology, Func<double, double> evolution, double maxRedshift)
    {
        _cosmology = cosmology;
        _evolution = evolution;
        _maxRedshift = maxRedshift;

        double[] redshifts = Cosmology.RedshiftGrid(maxRedshift, intervals: 2048);
        double[] withinHz = Cosmology.CumulativeIntegral(PerRedshiftHz, redshifts);
        double[] roots = Array.ConvertAll(withinHz, Math.Cbrt);
        UniversalHz = withinHz[^1];
        _rootByRedshift = LinearSpline.InterpolateSorted(redshifts, roots);

        // The rate stops growing where no stars had formed yet, and that flat end has no inverse.
        int rising = Array.IndexOf(roots, roots[^1]) + 1;
        _redshiftByRoot = LinearSpline.InterpolateSorted(roots[..rising], redshifts[..rising]);
    }

    /// <summary>The rate from all redshifts.</summary>
    public double UniversalHz { get; }

    /// <summary>dR/dz.</summary>
    public double PerRedshiftHz(double redshift) => redshift > _maxRedshift
        ? 0
        : _evolution(redshift) / (1 + redshift) * _cosmology.ComovingShellGpc3(redshift) / SampleClock.SecondsPerYear;

    /// <summary>R(&lt;z).</summary>
    public double WithinHz(double redshift) => Math.Pow(_rootByRedshift.Interpolate(Math.Min(redshift, _maxRedshift)), 3);

    /// <summary>The inverse of <see cref="WithinHz"/>.</summary>
    public double RedshiftWithin(double rateHz) => _redshiftByRoot.Interpolate(Math.Cbrt(Math.Min(rateHz, UniversalHz)));
}
