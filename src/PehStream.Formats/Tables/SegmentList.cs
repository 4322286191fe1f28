using PehStream.Core;
using PehStream.Core.Results;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Tables.Readers;
using PehStream.Formats.Tables.Times;

namespace PehStream.Formats.Tables;

/// <summary>Reads live time: start and end in GPS seconds, perhaps with a duration after them and an index before.</summary>
internal static class SegmentList
{
    private const string ColumnsHint = "The columns are start, end and duration.";

    /// <summary>An index, the start, the end and the duration.</summary>
    private const int MaxUnnamedColumns = 4;

    private const double DurationToleranceSeconds = 1;

    /// <summary>
    /// What DQSegDB, GWOSC, LIGO_LW, Omicron and FITS call the live time, beside other lists such as the known time.
    /// </summary>
    private static readonly string[] Titles = ["active", "segments", "segment", "gti", "stdgti"];

    private static readonly string[] StartNames =
        ["start", "gps_start", "start_gps", "start_time", "tstart", "begin", "start_mjd", "mjd_start", "start_utc", "utc_start"];

    private static readonly string[] EndNames =
    [
        "end", "stop", "gps_end", "end_gps", "gps_stop", "stop_gps", "end_time", "stop_time", "tend", "tstop",
        "end_mjd", "mjd_end", "end_utc", "utc_end",
    ];

    public static List<Segment> Read(string path, Doubts doubts) =>
        Of(ListIn(TableReader.Read(path, ReadPlain, NumberRows.MaxMegabytes)), doubts);

    public static List<Segment> Parse(string text, string name, Doubts doubts) =>
        Of(ListIn(TableReader.Parse(text, name, ReadPlain)), doubts);

    /// <summary>The live time that a file of events has beside them, if any.</summary>
    public static InputTable? Beside(TableFile file)
    {
        // A search's LIGO_LW file has segments of many flags.
        InputTable[] lists =
            [.. file.Tables.Where(table => IsTitled(table) && HasNames(table.Headings) && table.Title != "segment")];
        return lists is [{ RowCount: > 0 } only] ? only : null;
    }

    public static List<Segment> Of(InputTable table, Doubts doubts)
    {
        RefuseOtherFlags(table);
        if (table.RowCount == 0)
        {
            throw new InputException($"{table.Name} lists no segment, so there is no live time.");
        }

        (int startColumn, int endColumn, int? durationColumn) = FindColumns(table);
        var hints =
            new TimeHints(Format: null) { Usual = AreDays(table, startColumn, endColumn) ? TimeFormat.Mjd : TimeFormat.Gps };
        double?[] TimesGps(int column) => TimeColumn.Read(table, column, hints, doubts).Gps;
        SegmentKinds.Warn(table, timeColumns: [startColumn, endColumn, durationColumn], doubts);
        double?[] startsGps = TimesGps(startColumn);
        double?[] endsGps = TimesGps(endColumn);
        double?[]? durationsSeconds = durationColumn is null ? null : NumberColumn.Read(table, durationColumn.Value);

        List<Segment> segments = [];
        foreach (int row in table.Rows)
        {
            double startGps = startsGps[row] ?? throw table.Error(row, startColumn, "is not a GPS time.");
            double endGps = endsGps[row] ?? throw table.Error(row, endColumn, "is not a GPS time.");
            if (endGps < startGps)
            {
                throw table.Error(row, endColumn, $"is before the segment's start. {ColumnsHint}");
            }

            double seconds = endGps - startGps;
            if (durationsSeconds?[row] is { } statedSeconds && Math.Abs(seconds - statedSeconds) > DurationToleranceSeconds)
            {
                throw table.Error(row, durationColumn!.Value, $"is not the end less the start, {seconds}. {ColumnsHint}");
            }

            segments.Add(new Segment(startGps, endGps));
        }

        return segments;
    }

    private static InputTable ListIn(TableFile file)
    {
        InputTable[] titled = [.. file.Tables.Where(IsTitled)];
        TableFile lists = titled.Length > 0 ? file with { Tables = titled } : file;
        bool isLone = lists.Tables.Count == 1;
        InputTable? table = lists.OnlySound(headings => isLone || HasNames(headings) || headings is ["1", ..]);
        if (table is null || table.Title is "known" or "segment_summary")
        {
            throw new InputException(
                $"{file.Name} has no list of segments, with a start and an end for each. It is {file.Format}.");
        }

        return table;
    }

    /// <summary>Dates are no numbers, so a list of them needs its header.</summary>
    private static InputTable ReadPlain(string[] lines, string name) =>
        NumberRows.HasAny(lines) || DelimitedTable.Parse(lines, name, HasNames) is not { RowCount: > 0 } dated
            ? NumberRows.Parse(lines, name, "a start and an end in GPS seconds")
            : dated;

    private static bool IsTitled(InputTable table) =>
        Titles.Contains(table.Title.Split('/')[^1], StringComparer.OrdinalIgnoreCase);

    private static bool HasNames(string[] headings) =>
        ColumnNames.Find(headings, StartNames) is not null && ColumnNames.Find(headings, EndNames) is not null;

    /// <summary>Files of the segment database also hold vetoes, and several flags at once.</summary>
    private static void RefuseOtherFlags(InputTable table)
    {
        bool Says(string key, string value) =>
            table.Remarks.Any(each => each.EndsWith($"{key} = {value}", StringComparison.OrdinalIgnoreCase));
        if (Says("active_indicates_ifo_badness", "true") || Says("isgood", "false"))
        {
            throw new InputException($"{table.Name} is a veto: its segments are the bad time. Give the flag of the live time.");
        }

        if (table.Find("segment_def_id") is { } flag
            && table.Rows.DistinctBy(row => table.TextAt(row, flag)).Count() > 1)
        {
            throw new InputException($"{table.Name} has the segments of several flags. Save only that of the live time.");
        }
    }

    /// <summary>No list of GPS seconds lies wholly among the MJDs or the Julian dates of our time.</summary>
    private static bool AreDays(InputTable table, int startColumn, int endColumn)
    {
        static bool IsDay(string cell) =>
            NumberColumn.Parse(cell) is (> Clock.FirstLikelyMjd and < Clock.LastLikelyMjd) or (> 2_440_000 and < 2_480_000);
        return table.Rows.All(row => IsDay(table.TextAt(row, startColumn)) && IsDay(table.TextAt(row, endColumn)));
    }

    /// <summary>By name if the header has both a start and an end, and otherwise by position.</summary>
    private static (int Start, int End, int? Duration) FindColumns(InputTable table)
    {
        if (table.Find(StartNames) is { } namedStart && table.Find(EndNames) is { } namedEnd)
        {
            return (namedStart, namedEnd, table.Find("duration"));
        }

        string[] firstRow = Array.ConvertAll(table.Columns, column => column.TextAt(0));
        int numbers = firstRow.Count(NumberColumn.IsNumber);
        if (numbers is < 2 or > MaxUnnamedColumns)
        {
            throw new InputException(
                $"{table.Name}, {table.PlaceOf(0)} has {numbers} columns of numbers. A segment list has start, end and "
                    + "perhaps duration.");
        }

        bool hasIndex = numbers == MaxUnnamedColumns;
        bool hasDuration = numbers > 2;
        int firstNumber = Array.FindIndex(firstRow, NumberColumn.IsNumber);
        int start = hasIndex ? firstNumber + 1 : firstNumber;
        int end = start + 1;
        return (start, end, hasDuration ? end + 1 : null);
    }
}
