using MathNet.Numerics.Integration;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;
using PehStream.Core.Configuration;

namespace PehStream.Core.Sky;

/// <summary>Distances, volumes and ages in a flat Lambda-CDM universe without radiation.</summary>
internal sealed class Cosmology
{
    public const double MaxRedshift = 30;

    private const double LightKmPerSecond = 299_792.458;
    private const double KmPerMpc = 3.0856775814913673e19;

    private readonly double _omegaMatter;
    private readonly double _hubbleDistanceMpc;
    private readonly double _lambdaTimeGyr;
    private readonly CubicSpline _comovingDistanceMpc;

    public Cosmology(CosmologySettings settings)
    {
        _omegaMatter = settings.OmegaMatter;
        _hubbleDistanceMpc = LightKmPerSecond / settings.HubbleKmPerSecondPerMpc;
        double hubbleTimeGyr = KmPerMpc / settings.HubbleKmPerSecondPerMpc / SampleClock.SecondsPerYear / 1e9;
        _lambdaTimeGyr = 2 * hubbleTimeGyr / (3 * Math.Sqrt(1 - _omegaMatter));

        double Slope(double redshift) => _hubbleDistanceMpc / Expansion(redshift);
        double[] redshifts = RedshiftGrid(MaxRedshift, intervals: 512);
        _comovingDistanceMpc = CubicSpline.InterpolateHermiteSorted(
            redshifts, CumulativeIntegral(Slope, redshifts), Array.ConvertAll(redshifts, Slope));
    }

    private double LambdaOverMatterToday => (1 - _omegaMatter) / _omegaMatter;

    /// <summary>Redshifts from zero, evenly spaced in ln(1 + z).</summary>
    public static double[] RedshiftGrid(double maxRedshift, int intervals) =>
        [.. Enumerable.Range(0, intervals + 1).Select(i => Math.Pow(1 + maxRedshift, (double)i / intervals) - 1)];

    /// <summary>The integral of a function from the first point of a grid to each of its points.</summary>
    public static double[] CumulativeIntegral(Func<double, double> function, double[] grid)
    {
        double[] integral = new double[grid.Length];
        for (int i = 1; i < grid.Length; i++)
        {
            integral[i] = integral[i - 1] + GaussLegendreRule.Integrate(function, grid[i - 1], grid[i], order: 3);
        }

        return integral;
    }

    /// <summary>H(z) / H0.</summary>
    public double Expansion(double redshift)
    {
        double stretch = 1 + redshift;
        return Math.Sqrt((_omegaMatter * stretch * stretch * stretch) + 1 - _omegaMatter);
    }

    public double LuminosityDistanceMpc(double redshift) => (1 + redshift) * _comovingDistanceMpc.Interpolate(redshift);

    /// <summary>The slope of <see cref="LuminosityDistanceMpc"/>.</summary>
    public double LuminosityMpcPerRedshift(double redshift) =>
        _comovingDistanceMpc.Interpolate(redshift) + ((1 + redshift) * _hubbleDistanceMpc / Expansion(redshift));

    /// <summary>The inverse of <see cref="LuminosityDistanceMpc"/>, at most <see cref="MaxRedshift"/>.</summary>
    public double RedshiftAt(double luminosityDistanceMpc)
    {
        if (luminosityDistanceMpc >= LuminosityDistanceMpc(MaxRedshift))
        {
            return MaxRedshift;
        }

        double RelativeExcess(double redshift) => (LuminosityDistanceMpc(redshift) / luminosityDistanceMpc) - 1;
        return Brent.FindRoot(RelativeExcess, 0, MaxRedshift, accuracy: 1e-10, maxIterations: 500);
    }

    /// <summary>dVc/dz over the whole sky.</summary>
    public double ComovingShellGpc3(double redshift)
    {
        double distanceGpc = _comovingDistanceMpc.Interpolate(redshift) / 1000;
        return 4 * Math.PI * distanceGpc * distanceGpc * (_hubbleDistanceMpc / 1000) / Expansion(redshift);
    }

    /// <summary>The time since the Big Bang.</summary>
    public double AgeGyr(double redshift)
    {
        double lambdaOverMatter = LambdaOverMatterToday / Math.Pow(1 + redshift, 3);
        return _lambdaTimeGyr * Math.Asinh(Math.Sqrt(lambdaOverMatter));
    }

    /// <summary>The inverse of <see cref="AgeGyr"/>.</summary>
    public double RedshiftAtAge(double ageGyr)
    {
        double lambdaOverMatter = Math.Pow(Math.Sinh(ageGyr / _lambdaTimeGyr), 2);
        return Math.Cbrt(LambdaOverMatterToday / lambdaOverMatter) - 1;
    }
}
