using PehStream.Core.Results;
using PehStream.Inference.Methods;

namespace PehStream.Inference;

/// <summary>Fits a catalog of fluxes or other brightnesses with a power law.</summary>
internal static class BrightnessFitter
{
    public static FitResult Fit(Observation.OfBrightnesses catalog, FitOptions options)
    {
        CatalogEvent[] records = [.. RecordHistory.Running(catalog.Events, each => each.Value)];
        var result = new FitResult(catalog, catalog.Events.Count, records, catalog.Quantity)
        {
            Subsets = options.Subsets ?? 1,
            Direction = options.Direction ?? Direction.Forward,
        };
        options = catalog.WereMagnitudes ? InFluxes(options) : options;
        CatalogEvent[] awaited = CatalogLimits.Awaited(catalog.Events, result);
        double floor = options.MinBrightness ?? Median(awaited.Select(each => each.Value));
        TimedEvent[] events = EventsFrom(floor, awaited, catalog.LiveTime);

        IReadOnlyList<FitMethod> asked = options.Methods.Count > 0 ? options.Methods : [FitMethod.Counts, FitMethod.Records];
        foreach (FitMethod method in CatalogLimits.Admit(asked, catalog.Events, result))
        {
            AddPowerLaw(result, method, events, floor);
        }

        if (result.PowerLaws.Count > 0)
        {
            // Bright counts are often steeper than faint ones, so the records are the better guide to the next record.
            PowerLawFit guide = result.PowerLaws.MaxBy(each => each.Method == FitMethod.Records).Fit;
            result.AddForecasts(options, guide.ChanceAbove);
            result.Assumptions.Add(Completeness(floor, options));
        }

        WarnIfSteep(result, catalog);
        CatalogLimits.WarnIfBrief(result);
        return result;
    }

    /// <summary>Sources that fill space give 1.5 in flux and 3 in amplitude. A search's own noise is steeper.</summary>
    private static void WarnIfSteep(FitResult result, Observation.OfBrightnesses catalog)
    {
        const double SteepestLikelySlope = 5;
        if (!catalog.AreTriggers && result.PowerLaws.Exists(each => each.Fit.Slope.Interval.Low > SteepestLikelySlope))
        {
            result.Warnings.Add(
                "This slope is steeper than that of any population of sources. Are the values noise, logarithms or magnitudes? "
                    + "A column of magnitudes needs mag in its name or unit.");
        }
    }

    private static FitOptions InFluxes(FitOptions options)
    {
        static double? FluxOf(double? magnitude) => magnitude is { } given ? Magnitude.ToFlux(given) : null;
        return options with { MinBrightness = FluxOf(options.MinBrightness), ForecastLevel = FluxOf(options.ForecastLevel) };
    }

    private static TimedEvent[] EventsFrom(double floor, CatalogEvent[] events, LiveTime liveTime) =>
    [
        .. events
            .Where(each => each.Value >= floor)
            .Select(each => new TimedEvent(liveTime.SecondsBefore(each.TimeGps), each.Value)),
    ];

    private static void AddPowerLaw(FitResult result, FitMethod method, TimedEvent[] events, double floor)
    {
        double liveSeconds = result.Observation.LiveTime.Seconds;
        RecordHistory history = method == FitMethod.Records
            ? RecordHistory.Of(events, liveSeconds, result.Subsets, result.Direction, floor)
            : new RecordHistory([.. events], [(floor, liveSeconds)]);
        bool risesAboveFloor = history.Records.Exists(each => each.Loudness > floor);
        if (history.Records.Count < CatalogLimits.FewestEvents || liveSeconds < CatalogLimits.ShortestSeconds || !risesAboveFloor)
        {
            result.Skip(method, FitResult.TooFewEvents);
            return;
        }

        // The records say little about the faint end, so their rate is quoted in their own midst.
        double reference = method == FitMethod.Records ? Median(history.Records.Select(each => each.Loudness)) : floor;
        result.PowerLaws.Add((method, new PowerLawFit(history, reference)));
    }

    /// <summary>The upper of the middle two if the count is even, and zero if there are no values.</summary>
    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return sorted.ElementAtOrDefault(sorted.Length / 2);
    }

    private static string Completeness(double floor, FitOptions options)
    {
        string source = options.MinBrightness is null ? "the median, as `MinBrightness` was not given" : "`MinBrightness`";
        return $"Completeness: every event above {floor:G4} ({source}) is taken to be in the catalog. "
            + "The rate is for the sky that it covers.";
    }
}
