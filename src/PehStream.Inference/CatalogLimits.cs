using PehStream.Core.Records;

namespace PehStream.Inference;

/// <summary>What a catalog cannot give.</summary>
internal static class CatalogLimits
{
    /// <summary>With fewer events, a fit of two numbers mostly returns its prior.</summary>
    public const int FewestEvents = 3;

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
                result.Skip(method, $"{FitResult.TooFewEvents} to tell the live time from, so give --duration or --segments");
            }
            else
            {
                admitted.Add(method);
            }
        }

        return admitted;
    }

    /// <summary>The span of one or two events, or of one moment, says nothing of how long anyone was listening.</summary>
    public static bool KnowsLiveTime(Observation catalog, IReadOnlyList<CatalogEvent> events) =>
        !catalog.HasAssumedLiveTime
        || (events.DistinctBy(each => each.TimeGps).Count() >= FewestEvents && events[^1].TimeGps - events[0].TimeGps >= 1);
}
