using PehStream.Core.Results;

namespace PehStream.Inference.Methods;

/// <summary>An event on the live clock. Its loudness is an amplitude, a flux, or the inverse of a distance.</summary>
internal readonly record struct TimedEvent(double LiveSeconds, double Loudness)
{
    public static TimedEvent[] Of(IEnumerable<ObservedTrigger> triggers, LiveTime live) =>
        [.. triggers.Select(each => new TimedEvent(live.SecondsBefore(each.TimeGps), each.AmplitudeSigma))];
}
