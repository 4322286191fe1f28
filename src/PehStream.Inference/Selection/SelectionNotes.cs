using PehStream.Core.Configuration;
using PehStream.Core.Selection;

namespace PehStream.Inference.Selection;

/// <summary>Says what a fit with a selection took for granted.</summary>
internal static class SelectionNotes
{
    public static IEnumerable<string> Of(CatalogSelection selection, SelectionSummary summary, FitResult result)
    {
        Settings settings = result.Observation.Settings;
        string threshold = summary.FarPerYear is { } farPerYear
            ? $"a false-alarm rate under {farPerYear} a year"
            : "the threshold by which the injections were listed as found";
        yield return $"Selection: the chance of detection is by {selection.Function.Description}. The catalog is taken to hold "
            + $"every merger of the population with {threshold}, and no false alarm.";

        foreach (string note in selection.Function.Notes)
        {
            yield return note;
        }

        bool isFitted = selection.Runs[0].Sensitivity is DetectionFit;
        string spins = isFitted ? $", the effective spin is {DetectionFit.EffectiveSpin}" : "";
        string evolution = result.Estimates.Exists(each => each.Model == StarFormation.PowerLaw)
            ? $" The model powerlaw is a rate that grows as (1+z)^{StarFormations.Kappa}."
            : "";
        yield return $"Population: the masses are {summary.Masses}{spins}, H0 is {settings.Cosmology.HubbleKmPerSecondPerMpc} "
            + $"and Omega_m is {settings.Cosmology.OmegaMatter}.{evolution} The intervals leave out any error in these.";

        if (result.Slope is not null)
        {
            yield return "The fit of kappa takes each distance as exact, and the mass function as the same at every redshift.";
        }

        if (result.Forecasts.Count > 0 && selection.Runs.Count > 1)
        {
            yield return $"The forecast is for the sensitivity of {selection.Runs[^1].Name}.";
        }
    }
}
