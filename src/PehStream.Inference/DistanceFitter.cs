using PehStream.Core;
using PehStream.Core.Configuration;
using PehStream.Core.Results;
using PehStream.Core.Sky;
using PehStream.Inference.Methods;
using PehStream.Inference.Statistics;

namespace PehStream.Inference;

/// <summary>Fits a catalog of distances, where louder is nearer and there are no false alarms.</summary>
internal static class DistanceFitter
{
    public static FitResult Fit(Observation.OfDistances catalog, FitOptions options)
    {
        var result = new FitResult(
            catalog, catalog.Events.Count, [.. RecordHistory.Running(catalog.Events, each => -each.Value)], "Mpc")
        {
            Subsets = options.Subsets ?? 1,
            Direction = options.Direction ?? Direction.Forward,
        };
        double seconds = catalog.LiveTime.Seconds;
        TimedEvent[] events =
        [
            .. catalog.Events.Select(each => new TimedEvent(catalog.LiveTime.SecondsBefore(each.TimeGps), 1 / each.Value)),
        ];
        var history = RecordHistory.Of(events, seconds, result.Subsets, result.Direction, 1 / options.MaxDistanceMpc);
        var cosmology = new Cosmology(catalog.Settings.Cosmology);
        PopulationSettings population = catalog.Settings.Populations[0];
        double[] within = [.. catalog.Events.Select(each => each.Value).Where(distance => distance < options.MaxDistanceMpc)];

        IReadOnlyList<FitMethod> asked = options.Methods.Count > 0 ? options.Methods : [FitMethod.Records, FitMethod.Counts];
        List<FitMethod> methods = CatalogLimits.Admit(asked, catalog.Events, result);
        foreach (StarFormation model in options.Models.Count > 0 ? options.Models : [population.StarFormation])
        {
            var rate = new MergerRate(cosmology, Evolution.Of(model, population.DelayGyr, cosmology), population.MaxRedshift);
            double NearerHz(double distanceMpc) => rate.WithinHz(cosmology.RedshiftAt(distanceMpc));
            double exposure = history.Expected(loudness => NearerHz(1 / loudness));
            foreach (FitMethod method in methods)
            {
                switch (method, options.MaxDistanceMpc)
                {
                    case (FitMethod.Records, _) when exposure > 0:
                        result.Estimates.Add(
                            new Estimate(method, model, Posterior.OfCount(history.Records.Count, exposure), history.Records.Count)
                        );
                        break;
                    case (FitMethod.Counts, null):
                        result.Skip(method, "it needs `MaxDistanceMpc`");
                        break;
                    case (FitMethod.Counts, double limit) when seconds * NearerHz(limit) > 0:
                        result.Estimates.Add(
                            new Estimate(
                                method, model, Posterior.OfCount(within.Length, seconds * NearerHz(limit)), within.Length));
                        break;
                    default:
                        result.Skip(method, FitResult.TooFewEvents);
                        break;
                }
            }

            if (result is { Forecasts: [], Estimates: [{ Posterior: { } posterior }, ..] })
            {
                result.AddForecasts(options, (distance, ahead) =>
                    1 - posterior.Mean(r0 => Math.Exp(-ahead * r0 * NearerHz(distance))));
            }
        }

        if (catalog.HasAssumedLiveTime && seconds < SampleClock.SecondsPerDay && result.Estimates.Count > 0)
        {
            result.Warnings.Add(
                "The events span less than a day, and that is all the live time behind these rates. "
                    + "Check the times, and give `DurationSeconds` or `SegmentFiles`.");
        }

        if (options.FitsKappa)
        {
            double limitMpc = options.MaxDistanceMpc
                ?? throw new InputException("`FitsKappa` on a catalog needs `MaxDistanceMpc`.");
            if (within.Length >= CatalogLimits.FewestEvents && CatalogLimits.KnowsLiveTime(catalog, catalog.Events))
            {
                result.Slope = FitSlope(within, seconds, limitMpc, cosmology);
            }
            else
            {
                result.Warnings.Add($"There is no fit of kappa: {FitResult.TooFewEvents}.");
            }
        }

        result.Assumptions.Add(
            options.MaxDistanceMpc is { } complete
                ? $"Completeness: every merger within {complete} Mpc is taken to be in the catalog. If some were missed, "
                    + "the rate is too low, most of all from counts."
                : "Completeness: no `MaxDistanceMpc` was given, "
                    + "so the catalog is taken to be complete out to its first event, which is not counted.");
        return result;
    }

    private static SlopeFit FitSlope(double[] distancesMpc, double seconds, double limitMpc, Cosmology cosmology)
    {
        double limit = cosmology.RedshiftAt(limitMpc);
        double[] redshifts = Array.ConvertAll(distancesMpc, cosmology.RedshiftAt);
        return SlopeFit.Of(evolution =>
        {
            double exposure = seconds * new MergerRate(cosmology, evolution, limit).UniversalHz,
                logs = redshifts.Sum(z => Math.Log(evolution(z)));
            return Posterior.OfRate(
                r0 => (redshifts.Length * Math.Log(r0)) + logs - (r0 * exposure),
                redshifts.Length,
                exposure);
        });
    }
}
