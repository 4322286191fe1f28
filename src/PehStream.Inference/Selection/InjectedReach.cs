using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Selection;
using PehStream.Core.Sky;
using PehStream.Core.Sky.Binaries;

namespace PehStream.Inference.Selection;

/// <summary>Weighs each found injection by the population's density over that of the draws.</summary>
internal sealed class InjectedReach(InjectionSet set, PopulationSettings population, Cosmology cosmology)
{
    /// <summary>An error of this share in the distances is three times as large in the volume.</summary>
    private const double DistanceTolerance = 0.01;

    /// <summary>The share of the detections that may come from masses at which nothing was found.</summary>
    private const double UncoveredTolerance = 0.02;

    /// <summary>The volume seen grows about as this power of the chirp mass.</summary>
    private const double VolumePower = 2.2;

    private readonly MassFunction _masses = new(population);

    public RunReach ToReach()
    {
        if (_masses.IsFixed)
        {
            throw new InputException(
                $"The injections of `Selection` cannot be weighted to one pair of masses, here {_masses.Description}. "
                    + "Give a range of masses, or a fitted selection.");
        }

        // Draws in either order cover each of the population's pairs twice.
        double draws = HasBothOrders() ? 2 * set.Generated : set.Generated;

        RecoveredInjection[] found = [.. set.Found.Select(AtSource).Where(each => each.Redshift <= population.MaxRedshift)];
        VolumeElement[] elements = [.. found.Select(each => ElementOf(each, draws)).OrderBy(each => each.DistanceMpc)];
        if (!elements.Any(each => each.Gpc3 > 0))
        {
            throw new InputException(
                $"A run of `Selection` has no found injection within the population, whose masses are {_masses.Description}.");
        }

        return new RunReach(elements, elements[^1].DistanceMpc, set.Generated)
        {
            Warnings = [.. MassWarnings(found), .. CosmologyWarnings()],
        };
    }

    /// <summary>Either the same mass is always the heavier, but for a rounding, or each is so about half of the time.</summary>
    private bool HasBothOrders()
    {
        const double RoundedShare = 0.01;
        const double Deviations = 4;

        int firstHeavier = set.Found.Count(each => each.Mass1Solar > each.Mass2Solar);
        int secondHeavier = set.Found.Count(each => each.Mass1Solar < each.Mass2Solar);
        int unequal = firstHeavier + secondHeavier;
        if (Math.Min(firstHeavier, secondHeavier) <= RoundedShare * unequal)
        {
            return false;
        }

        return Math.Abs(firstHeavier - secondHeavier) <= Deviations * Math.Sqrt(unequal)
            ? true
            : throw new InputException(
                $"In the injections of `Selection`, the first mass is the heavier {firstHeavier} times, and the second "
                    + $"{secondHeavier} times. Put the heavier first, and give the density of the pairs in that order.");
    }

    private VolumeElement ElementOf(RecoveredInjection injection, double draws)
    {
        double redshift = injection.Redshift;
        double pairs = _masses.Density(injection.Mass1Solar, injection.Mass2Solar);
        double gpc3 = pairs * cosmology.ComovingShellGpc3(redshift) / (1 + redshift) / (injection.Density * draws);
        return new VolumeElement(redshift, cosmology.LuminosityDistanceMpc(redshift), gpc3);
    }

    /// <summary>The same injection by its redshift and its masses at the source, the heavier first.</summary>
    private RecoveredInjection AtSource(RecoveredInjection injection)
    {
        bool hasRedshift = !double.IsNaN(injection.Redshift);
        double redshift = hasRedshift ? injection.Redshift : cosmology.RedshiftAt(injection.DistanceMpc);
        double stretch = set.HasSourceMasses ? 1 : 1 + redshift;
        return injection with
        {
            Mass1Solar = Math.Max(injection.Mass1Solar, injection.Mass2Solar) / stretch,
            Mass2Solar = Math.Min(injection.Mass1Solar, injection.Mass2Solar) / stretch,
            Redshift = redshift,
            Density = injection.Density * stretch * stretch * (hasRedshift ? 1 : cosmology.LuminosityMpcPerRedshift(redshift)),
        };
    }

    /// <summary>No weight can make up for masses that were never drawn.</summary>
    private IEnumerable<string> MassWarnings(RecoveredInjection[] found)
    {
        double lightestSolar = found.Min(each => each.Mass2Solar);
        double heaviestSolar = found.Max(each => each.Mass1Solar);
        double lowestRatio = found.Min(each => each.Mass2Solar / each.Mass1Solar);
        double all = 0;
        double uncovered = 0;
        foreach ((double heavier, double lighter, double share) in MassGrid.Of(_masses))
        {
            double chirpSolar = Math.Pow(heavier * lighter, 0.6) / Math.Pow(heavier + lighter, 0.2);
            double detections = share * Math.Pow(chirpSolar, VolumePower);
            all += detections;
            uncovered += lighter < lightestSolar || heavier > heaviestSolar || lighter / heavier < lowestRatio ? detections : 0;
        }

        if (uncovered > UncoveredTolerance * all)
        {
            yield return $"The found injections have masses from {lightestSolar:F1} to {heaviestSolar:F1} suns, in ratios from "
                + $"{lowestRatio:F2}. Roughly {100 * uncovered / all:F0}% of the population's detections lie outside that, "
                + "so r0 is too high. Inject over the whole mass function, or narrow it.";
        }
    }

    private IEnumerable<string> CosmologyWarnings()
    {
        double[] ratios =
        [
            .. set.Found
                .Where(each => each.Redshift > 0 && each.DistanceMpc > 0)
                .Select(each => each.DistanceMpc / cosmology.LuminosityDistanceMpc(each.Redshift)),
        ];
        if (ratios.Length > 0 && Math.Abs(ratios.Average() - 1) > DistanceTolerance)
        {
            yield return $"The injections' distances are {ratios.Average():G3} times those of their redshifts in this fit's "
                + "cosmology, so the volume-time is wrong. Set cosmology.h0 and cosmology.omega_m to theirs with `Overrides`.";
        }
    }
}
