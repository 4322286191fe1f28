using PehStream.Core;
using PehStream.Core.Results;

namespace PehStream.Inference;

/// <summary>What a catalog cannot give.</summary>
internal static class CatalogLimits
{
    /// <summary>With fewer events, a fit of two numbers mostly returns its prior.</summary>
    public const int FewestEvents = 3;

    /// <summary>A shorter span is a moment, which gives no rate.</summary>
    public const double ShortestSeconds = 1;

    /// <summary>
    /// The events that a fit may count. One that starts the live time had no wait, and would pass for a sign of a high rate.
    /// </summary>
    public static CatalogEvent[] Awaited(IReadOnlyList<CatalogEvent> events, FitResult result)
    {
        CatalogEvent[] awaited = [.. events.Where(each => result.Observation.LiveTime.SecondsBefore(each.TimeGps) > 0)];
        if (awaited.Length < events.Count)
        {
            result.Assumptions.Add("The first event starts the live time, so no fit counts it. It is still listed as a record.");
        }

        return awaited;
    }

    /// <summary>A span of events that is this short is more often of misread times than of a real survey.</summary>
    public static void WarnIfBrief(FitResult result)
    {
        bool hasResult = result.Estimates.Count > 0 || result.PowerLaws.Count > 0;
        if (hasResult && result.Observation is { HasAssumedLiveTime: true, LiveTime.Seconds: < SampleClock.SecondsPerDay })
        {
            result.Warnings.Add(
                "The events span less than a day, and that is all the live time behind these rates. "
                    + "Check the times and `TimeFormat`, and give `DurationSeconds` or `SegmentFiles`.");
        }
    }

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
        int moments = eventSeconds.Append(0).Distinct().Take(FewestEvents).Count();
        if (moments < FewestEvents)
        {
            return false;
        }

        double spanSeconds = events[^1].TimeGps - events[0].TimeGps;
        return spanSeconds >= ShortestSeconds;
    }
}
