using PehStream.Core.Results;
using PehStream.Inference.Methods;

namespace PehStream.Inference;

/// <summary>Fits a catalog of fluxes or other brightnesses with a power law.</summary>
internal static class BrightnessFitter
{
    public static FitResult Fit(Observation.OfBrightnesses catalog, FitOptions options)
    {
        var result = new FitResult(
            catalog, catalog.Events.Count, [.. RecordHistory.Running(catalog.Events, each => each.Value)], catalog.Quantity)
        {
            Subsets = options.Subsets ?? 1,
            Direction = options.Direction ?? Direction.Forward,
        };
        double seconds = catalog.LiveTime.Seconds;
        double floor = options.MinBrightness
            ?? catalog.Events.Select(each => each.Value).Order().ElementAtOrDefault(catalog.Events.Count / 2);
        TimedEvent[] events =
        [
            .. catalog
                .Events.Where(each => each.Value >= floor)
                .Select(each => new TimedEvent(catalog.LiveTime.SecondsBefore(each.TimeGps), each.Value)),
        ];

        IReadOnlyList<FitMethod> asked = options.Methods.Count > 0 ? options.Methods : [FitMethod.Counts, FitMethod.Records];
        foreach (FitMethod method in CatalogLimits.Admit(asked, catalog.Events, result))
        {
            RecordHistory history = method == FitMethod.Records
                ? RecordHistory.Of(events, seconds, result.Subsets, result.Direction, floor)
                : new RecordHistory([.. events], [(floor, seconds)]);
            if (history.Records.Count < CatalogLimits.FewestEvents
                || seconds < 1
                || !history.Records.Exists(each => each.Loudness > floor))
            {
                result.Skip(method, FitResult.TooFewEvents);
            }
            else
            {
                // The records say little about the faint end, so their rate is quoted in their own midst.
                double reference =
                    method == FitMethod.Records
                        ? history.Records.Select(each => each.Loudness).Order().ElementAt(history.Records.Count / 2)
                        : floor;
                result.PowerLaws.Add((method, new PowerLawFit(history, reference)));
            }
        }

        // Bright counts are often steeper than faint ones, so the records are the better guide to the next record.
        if (result.PowerLaws.Count > 0)
        {
            result.AddForecasts(options, result.PowerLaws.MaxBy(each => each.Method == FitMethod.Records).Fit.ChanceAbove);
            string source = options.MinBrightness is null ? "the median, as `MinBrightness` was not given" : "`MinBrightness`";
            result.Assumptions.Add(
                $"Completeness: every event above {floor:G4} ({source}) is taken to be in the catalog. "
                    + "The rate is for the sky that it covers.");
        }

        return result;
    }
}
