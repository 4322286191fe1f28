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
            return options is { DurationSeconds: null, StartGps: null }
                ? new LiveTime(options.SegmentFiles.SelectMany(SegmentList.Read))
                : throw new InputException("Give the live time with `SegmentFiles` or with `DurationSeconds` and `StartGps`, not both.");
        }

        double first = timesGps.DefaultIfEmpty().Min(), end = Math.BitIncrement(timesGps.DefaultIfEmpty().Max());
        if (options.DurationSeconds is not { } seconds)
        {
            if (kind == EventKind.Trigger)
            {
                throw new InputException(
                    "A rate needs the live time. Give `DurationSeconds` or `SegmentFiles`, or export the triggers with `marks`.");
            }

            if (timesGps.Count == 0)
            {
                throw new InputException("The table has no events to use. For an upper limit, give `DurationSeconds` or `SegmentFiles`.");
            }

            notes.Add(
                "Neither `SegmentFiles` nor `DurationSeconds` was given, "
                    + $"so all the time from {(options.StartGps is null ? "the first event used" : "`StartGps`")} to the last "
                    + "counts as live. Any gap makes the rate too low.");
            return new LiveTime([new Segment(options.StartGps ?? first, end)]);
        }

        double start = options.StartGps ?? (first >= 0 && first < seconds ? 0 : first);
        if (start != 0 && options.StartGps is null)
        {
            notes.Add("The live time is taken to start at the first event. Give `StartGps` or `SegmentFiles` to place it.");
        }

        if (end - start <= seconds || options.StartGps is not null)
        {
            return new LiveTime([new Segment(start, start + seconds)]);
        }

        notes.Add(
            $"The events span {Durations.Rounded(end - start)}, more than `DurationSeconds`, "
                + "so the live time is taken to be spread evenly over them.");
        return new LiveTime([new Segment(start, end)], dutyCycle: seconds / (end - start));
    }
}
