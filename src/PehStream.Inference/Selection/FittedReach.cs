using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Selection;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Inference.Selection;

/// <summary>Integrates a fitted chance of detection over a population's masses, shell by shell.</summary>
internal static class FittedReach
{
    /// <summary>Further out, the redshifted masses leave the range of the fit, and its terms grow without bound.</summary>
    private const double FarthestRedshift = 2.5;

    /// <summary>Under half a Mpc.</summary>
    private const double NearestRedshift = 1e-4;

    /// <summary>A lighter body is a neutron star, for which the form was not made.</summary>
    private const double LightestSolar = 2;

    /// <summary>The chance is smooth, so it is worked out at few redshifts. A shell adds under 1% to the volume.</summary>
    private const int Knots = 128;
    private const int Shells = 4096;

    public static RunReach Of(DetectionFit fit, PopulationSettings population, Cosmology cosmology)
    {
        var masses = new MassFunction(population);
        double farthestRedshift = Math.Min(FarthestRedshift, population.MaxRedshift);
        double[] knots = LogGrid(farthestRedshift, Knots);
        var foundShare = CubicSpline.InterpolatePchipSorted(knots, FoundShares(fit, masses, knots, cosmology));

        VolumeElement Shell(double inner, double outer)
        {
            double redshift = (inner + outer) / 2;
            double volumeGpc3 = cosmology.ComovingShellGpc3(redshift) * (outer - inner) / (1 + redshift);
            double distanceMpc = cosmology.LuminosityDistanceMpc(redshift);
            return new VolumeElement(redshift, distanceMpc, volumeGpc3 * foundShare.Interpolate(redshift));
        }

        double[] edges = LogGrid(farthestRedshift, Shells + 1);
        string tooLight = $"The selection is a fit for black holes, and the masses are {masses.Description}. Give injections.";
        return new RunReach([.. edges.Zip(edges.Skip(1), Shell)], cosmology.LuminosityDistanceMpc(farthestRedshift), Draws: null)
        {
            Warnings = masses.Range.LowestSolar < LightestSolar ? [tooLight] : [],
        };
    }

    private static double[] LogGrid(double farthestRedshift, int points) =>
        Generate.LogSpaced(points, Math.Log10(NearestRedshift), Math.Log10(farthestRedshift));

    private static double[] FoundShares(DetectionFit fit, MassFunction masses, double[] redshifts, Cosmology cosmology)
    {
        (double HeavierSolar, double LighterSolar, double Share)[] pairs = MassGrid.Of(masses);
        double FoundShare(double redshift)
        {
            double stretch = 1 + redshift;
            double distanceMpc = cosmology.LuminosityDistanceMpc(redshift);
            return pairs.Sum(pair =>
                pair.Share * fit.Chance(stretch * pair.HeavierSolar, stretch * pair.LighterSolar, distanceMpc));
        }

        double[] shares = Array.ConvertAll(redshifts, FoundShare);
        return shares.All(share => share is >= 0 and <= 1)
            ? shares
            : throw new InputException("The figures of `Selection` give a chance of detection outside 0 to 1. Check them.");
    }
}
