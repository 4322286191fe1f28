using PehStream.Core.Results;

namespace PehStream.Inference;

/// <summary>What a catalog cannot give.</summary>
internal static class CatalogLimits
{
    /// <summary>With fewer events, a fit of two numbers mostly returns its prior.</summary>
    public const int FewestEvents = 3;

    /// <summary>A shorter span is a moment, which gives no rate.</summary>
    public const double ShortestSeconds = 1;

    /// <summary>The methods that were asked for and that the catalog can bear. The others are entered as skipped.</summary>
    public static List<FitMethod> Admit(IReadOnlyList<FitMethod> methods, IReadOnlyList<CatalogEvent> events, FitResult result)
    {
        List<FitMethod> admitted = [];
        foreach (FitMethod method in methods)
        {
            if (method is not (FitMethod.Counts or FitMethod.Records))
            {
                result.Skip(method, "it needs the chain's triggers");
            }
            else if (!KnowsLiveTime(result.Observation, events))
            {
                result.Skip(
                    method, $"{FitResult.TooFewEvents} to tell the live time from, so give `DurationSeconds` or `SegmentFiles`");
            }
            else
            {
                admitted.Add(method);
            }
        }

        return admitted;
    }

    /// <summary>
    /// The span of one or two moments says nothing of how long anyone was listening. A given start is a moment too.
    /// </summary>
    public static bool KnowsLiveTime(Observation catalog, IReadOnlyList<CatalogEvent> events)
    {
        if (!catalog.HasAssumedLiveTime)
        {
            return true;
        }

        IEnumerable<double> eventSeconds = events.Select(each => catalog.LiveTime.SecondsBefore(each.TimeGps));
        int moments = eventSeconds.Append(0).Distinct().Count();
        if (moments < FewestEvents)
        {
            return false;
        }

        double spanSeconds = events[^1].TimeGps - events[0].TimeGps;
        return spanSeconds >= ShortestSeconds;
    }
}
