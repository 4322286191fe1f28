using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Tables;
using PehStream.Formats.Tables.Times;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Catalogs;

/// <summary>Settles the live time of a table from what the user or its file gave, and says what had to be assumed.</summary>
internal sealed class TableLiveTime
{
    private readonly TableOptions _options;
    private readonly Doubts _doubts;

    /// <summary>Null if there is no list of them.</summary>
    private readonly List<Segment>? _segments;

    public TableLiveTime(TableFile file, TableOptions options, Doubts doubts)
    {
        (_options, _doubts) = (options, doubts);
        bool hasStretch = options.DurationSeconds is not null || options.StartGps is not null;
        if (options.SegmentFiles.Count > 0)
        {
            _segments = hasStretch
                ? throw new InputException(
                    "Give the live time with `SegmentFiles` or with `DurationSeconds` and `StartGps`, not both.")
                : [.. options.SegmentFiles.SelectMany(path => SegmentList.Read(path, doubts))];
        }
        else if (!hasStretch && options.Runs is null && SegmentList.Beside(file) is { } own)
        {
            _segments = SegmentList.Of(own, doubts);
            doubts.Notes.Add($"The live time is the file's own, from its table {Spelling.Quote(own.Title)}.");
        }
    }

    public bool HasSegments => _segments is not null;

    public bool IsGiven => HasSegments || _options.DurationSeconds is not null;

    /// <summary>The live time is in GPS seconds, so it shows whether the table's times are.</summary>
    public TimeHints Hints => new(_options.TimeFormat)
    {
        Placed = (_segments, _options.StartGps) switch
        {
            ({ } segments, _) => new Segment(segments.Min(each => each.StartGps), segments.Max(each => each.EndGps)),
            (_, { } startGps) => new Segment(startGps, startGps + (_options.DurationSeconds ?? double.PositiveInfinity)),
            _ => null,
        },
        DurationSeconds = _options.DurationSeconds,
        NowGps = GpsTime.FromUtc(_options.Time.GetUtcNow().UtcDateTime) + SampleClock.SecondsPerDay,
    };

    public LiveTime Around(IReadOnlyList<double> timesGps)
    {
        if (_segments is not null)
        {
            return new LiveTime(_segments);
        }

        if (_options.DurationSeconds is { } seconds)
        {
            return _options.StartGps is { } givenGps
                ? new LiveTime([new Segment(givenGps, givenGps + seconds)])
                : Placed(seconds, startGps: null, timesGps);
        }

        if (timesGps.Count == 0)
        {
            throw new InputException(
                "The table has no events to use. For an upper limit, give `DurationSeconds` or `SegmentFiles`.");
        }

        string from = _options.StartGps is null ? "the first event used" : "`StartGps`";
        _doubts.Notes.Add(
            $"Neither `SegmentFiles` nor `DurationSeconds` was given, so all the time from {from} to the last "
                + "counts as live. Any gap makes the rate too low.");
        return new LiveTime([new Segment(_options.StartGps ?? timesGps.Min(), JustAfter(timesGps))]);
    }

    /// <summary>A live time of known length, placed so that it holds all the events.</summary>
    public LiveTime Placed(double seconds, double? startGps, IReadOnlyList<double> timesGps)
    {
        double firstGps = timesGps.DefaultIfEmpty().Min();
        startGps ??= firstGps >= 0 && firstGps < seconds ? 0 : null;
        if (startGps is null)
        {
            // The first event had its wait like any other. With none, it would pass for a sign of a high rate.
            startGps = firstGps - (seconds / (timesGps.Count + 1));
            _doubts.Notes.Add(
                "The live time is taken to start one mean gap before the first event. Give `StartGps` or "
                    + "`SegmentFiles` to place it.");
        }

        double endGps = JustAfter(timesGps);
        if (endGps - startGps <= seconds)
        {
            return new LiveTime([new Segment(startGps.Value, startGps.Value + seconds)]);
        }

        if (endGps - firstGps > seconds)
        {
            _doubts.Notes.Add(
                $"The events span {Durations.Rounded(endGps - firstGps)}, more than the live time, "
                    + "so that is taken to be spread evenly over them.");
        }

        return new LiveTime([new Segment(startGps.Value, endGps)], dutyCycle: seconds / (endGps - startGps.Value));
    }

    /// <summary>A segment leaves out its end.</summary>
    private static double JustAfter(IReadOnlyList<double> timesGps) => Math.BitIncrement(timesGps.DefaultIfEmpty().Max());
}
