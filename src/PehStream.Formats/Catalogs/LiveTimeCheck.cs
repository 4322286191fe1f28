using PehStream.Core.Results;
using PehStream.Formats.Time;

namespace PehStream.Formats.Catalogs;

/// <summary>Finds signs that a live time is not that of the table's events.</summary>
internal static class LiveTimeCheck
{
    /// <summary>A shorter stretch without events changes the rate by less than this.</summary>
    private const double LeastEmptyShare = 0.1;

    /// <summary>One sound catalog in this many gets the warning.</summary>
    private const double FalseAlarmOdds = 200;

    /// <summary>Locks last hours, so times that are rounded to more than this fall on the wrong side of their edges.</summary>
    private const double MostStepSeconds = 1800;

    /// <summary>The used rows are in time order.</summary>
    public static IEnumerable<string> Warnings(LiveTime liveTime, EventRows rows, List<int> used, bool hasSegments)
    {
        // A live time that is spread over its events has gaps, wherever they were.
        if (!liveTime.IsSpread && EmptyStretch(liveTime, used.ConvertAll(rows.TimeGps)) is { } empty)
        {
            yield return empty;
        }

        if (CutByTime(liveTime, rows) is { } cut)
        {
            yield return cut;
        }

        if (hasSegments && rows.Times.StepSeconds > MostStepSeconds && rows.Wanted.Count > used.Count)
        {
            yield return $"The times are rounded to {Durations.Rounded(rows.Times.StepSeconds)}, too coarse for the segments, so "
                + $"{rows.Wanted.Count - used.Count:N0} event(s) may be outside them only by rounding. "
                + "Name a finer `TimeColumn`, or give `DurationSeconds`.";
        }
    }

    public static string? CutByTime(LiveTime liveTime, EventRows rows) =>
        rows.CutByTime.Count(row => liveTime.Contains(rows.TimeGps(row))) is > 0 and var events
            ? $"`Conditions` on times drop {events:N0} event(s), but their live time still counts, so the rate is too low. "
                + "Cut the live time in the same way."
            : null;

    /// <summary>
    /// With the live time's ends joined, N events at random times leave a share g of it empty with a chance of at most N (1 -
    /// g)^(N - 1).
    /// </summary>
    private static string? EmptyStretch(LiveTime liveTime, List<double> timesGps)
    {
        if (timesGps.Count < 2)
        {
            return null;
        }

        List<double> liveSeconds = timesGps.ConvertAll(liveTime.SecondsBefore);
        double outerSeconds = liveSeconds[0] + liveTime.Seconds - liveSeconds[^1];
        IEnumerable<double> gapsSeconds = liveSeconds.Zip(liveSeconds.Skip(1), (earlier, later) => later - earlier);
        (int after, double innerSeconds) = gapsSeconds.Index().MaxBy(gap => gap.Item);
        double share = Math.Max(outerSeconds, innerSeconds) / liveTime.Seconds;

        // A live time that was taken from the events has no gap at its ends.
        int gaps = outerSeconds < 1 ? timesGps.Count - 1 : timesGps.Count;
        double chance = gaps * Math.Pow(1 - share, gaps - 1);
        if (!(share >= LeastEmptyShare && chance < 1 / FalseAlarmOdds))
        {
            return null;
        }

        string where = outerSeconds > innerSeconds
            ? $"before the first event, at {GpsTime.Describe(timesGps[0])}, or after the last, at "
                + $"{GpsTime.Describe(timesGps[^1])}"
            : $"between the events at {GpsTime.Describe(timesGps[after])} and {GpsTime.Describe(timesGps[after + 1])}";
        return $"{Math.Floor(100 * share)}% of the live time of {Durations.Rounded(liveTime.Seconds)} has no event: "
            + $"it lies {where}. If the table does not cover that time, the rate is too low. "
            + "Check the times, and give only its own `SegmentFiles` or `DurationSeconds`.";
    }
}
