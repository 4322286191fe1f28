using PehStream.Core;
using PehStream.Core.Results;

namespace PehStream.Inference.Strain;

/// <summary>
/// A clock that runs as fast as a search gathers volume-time, and ends where the live time does. Mergers come evenly by it,
/// however the detectors' range has changed, and the records need that.
/// </summary>
internal sealed class SensitiveClock
{
    /// <summary>It keeps one pace for at least this many injections.</summary>
    private const int StretchInjections = 50;

    private readonly LiveTime _liveTime;
    private readonly List<Stretch> _stretches = [];

    /// <param name="liveTime">That of one combination of detectors.</param>
    /// <param name="injections">Those that were found in it, in order. With few or none, the clock is the live time.</param>
    public SensitiveClock(LiveTime liveTime, (double Gps, double VolumeTime)[] injections)
    {
        _liveTime = liveTime;
        int count = Math.Max(1, injections.Length / StretchInjections);
        double total = injections.Sum(each => each.VolumeTime);
        (double liveSeconds, double seconds) = (0, 0);
        for (long i = 0; i < count; i++)
        {
            (int first, int end) = ((int)(i * injections.Length / count), (int)((i + 1) * injections.Length / count));
            double endLiveSeconds = i == count - 1 ? liveTime.Seconds : liveTime.SecondsBefore(injections[end].Gps);
            double share = count == 1 ? 1 : injections[first..end].Sum(each => each.VolumeTime) / total;
            _stretches.Add(new Stretch(liveSeconds, seconds, Pace: share * liveTime.Seconds / (endLiveSeconds - liveSeconds)));
            (liveSeconds, seconds) = (endLiveSeconds, seconds + (share * liveTime.Seconds));
        }
    }

    /// <summary>What it shows at a GPS time, and how many times as often as on average mergers then come.</summary>
    public (double Seconds, double Pace) At(double gps)
    {
        double liveSeconds = _liveTime.SecondsBefore(gps);
        Stretch stretch =
            _stretches[Sorted.CountLeading(_stretches, liveSeconds, static (each, at) => each.LiveSeconds <= at) - 1];
        return (stretch.Seconds + (stretch.Pace * (liveSeconds - stretch.LiveSeconds)), stretch.Pace);
    }

    /// <summary>Where a stretch starts, in live time and by the clock.</summary>
    private readonly record struct Stretch(double LiveSeconds, double Seconds, double Pace);
}
