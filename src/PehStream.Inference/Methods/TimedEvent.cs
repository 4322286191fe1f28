using PehStream.Core.Results;

namespace PehStream.Inference.Methods;

/// <summary>An event on the live clock. Its loudness is an amplitude, a flux, or the inverse of a distance.</summary>
internal readonly record struct TimedEvent(double LiveSeconds, double Loudness)
{
    /// <summary>In a network, the r0 at which it is as likely a merger as an accident.</summary>
    public double CrossoverR0 { get; init; }

    public static TimedEvent[] Of(IEnumerable<ObservedTrigger> triggers, LiveTime liveTime) =>
        [.. triggers.Select(each => new TimedEvent(liveTime.SecondsBefore(each.TimeGps), each.AmplitudeSigma))];

    /// <summary>The same event, on a clock that starts at this live time.</summary>
    public TimedEvent Since(double startSeconds) => this with { LiveSeconds = LiveSeconds - startSeconds };
}
