using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Tables;
using PehStream.Formats.Time;

namespace PehStream.Formats.Catalogs;

/// <summary>Settles the live time of a table from what the user gave, and says what had to be assumed.</summary>
internal static class TableLiveTime
{
    public static LiveTime For(TableOptions options, EventKind kind, IReadOnlyList<double> timesGps, List<string> notes)
    {
        if (options.SegmentFiles.Count > 0)
        {
            return FromSegmentFiles(options);
        }

        // A segment leaves out its end, so this one ends just after the last event.
        double firstGps = timesGps.DefaultIfEmpty().Min();
        double endGps = Math.BitIncrement(timesGps.DefaultIfEmpty().Max());
        if (options.DurationSeconds is { } seconds)
        {
            return FromDuration(seconds, options.StartGps, firstGps, endGps, notes);
        }

        if (kind == EventKind.Trigger)
        {
            throw new InputException(
                "A rate needs the live time. Give `DurationSeconds` or `SegmentFiles`, or export the triggers with `marks`.");
        }

        if (timesGps.Count == 0)
        {
            throw new InputException(
                "The table has no events to use. For an upper limit, give `DurationSeconds` or `SegmentFiles`.");
        }

        string from = options.StartGps is null ? "the first event used" : "`StartGps`";
        notes.Add(
            $"Neither `SegmentFiles` nor `DurationSeconds` was given, so all the time from {from} to the last "
                + "counts as live. Any gap makes the rate too low.");
        return new LiveTime([new Segment(options.StartGps ?? firstGps, endGps)]);
    }

    private static LiveTime FromSegmentFiles(TableOptions options)
    {
        if (options.DurationSeconds is not null || options.StartGps is not null)
        {
            throw new InputException(
                "Give the live time with `SegmentFiles` or with `DurationSeconds` and `StartGps`, not both.");
        }

        return new LiveTime(options.SegmentFiles.SelectMany(SegmentList.Read));
    }

    private static LiveTime FromDuration(
        double seconds, double? givenStartGps, double firstGps, double endGps, List<string> notes)
    {
        if (givenStartGps is { } givenGps)
        {
            return new LiveTime([new Segment(givenGps, givenGps + seconds)]);
        }

        bool countsFromZero = firstGps >= 0 && firstGps < seconds;
        double startGps = countsFromZero ? 0 : firstGps;
        if (startGps != 0)
        {
            notes.Add("The live time is taken to start at the first event. Give `StartGps` or `SegmentFiles` to place it.");
        }

        double spanSeconds = endGps - startGps;
        if (spanSeconds <= seconds)
        {
            return new LiveTime([new Segment(startGps, startGps + seconds)]);
        }

        notes.Add(
            $"The events span {Durations.Rounded(spanSeconds)}, more than `DurationSeconds`, "
                + "so the live time is taken to be spread evenly over them.");
        return new LiveTime([new Segment(startGps, endGps)], dutyCycle: seconds / spanSeconds);
    }
}
