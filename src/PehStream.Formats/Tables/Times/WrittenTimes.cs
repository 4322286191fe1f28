using System.Text.RegularExpressions;
using PehStream.Core;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Tables.Times;

/// <summary>Reads times that are written as dates, or as times of the day that another column gives.</summary>
internal static partial class WrittenTimes
{
    private const string NeedsDay =
        "is a time of day, and its row has no date that can be read. "
            + "Give a column named date, written as 2015-09-14, or another `TimeColumn`.";

    public static TimeColumn Read(InputTable table, int column, Doubts doubts)
    {
        var days = new Lazy<RowDays?>(() => RowDays.Find(table, column));
        TimeColumn.NotePlaceholders(table, column, row => IsPlaceholder(table.TextAt(row, column)), doubts);
        WrittenTime? TimeOf(int row) => IsMissing(table.TextAt(row, column)) ? null : ReadCell(table, row, column, days);
        WrittenTime?[] times = [.. table.Rows.Select(TimeOf)];

        var stated = new StatedClock(table, column, typical: 0);
        WarnOfZone(table, column, stated, doubts);
        TimeScale scale = stated.CheckedScale(doubts);
        string name = scale.Name;
        if (days is { IsValueCreated: true, Value: { } used })
        {
            WarnOfUnusedDates(table, column, used, doubts);
            name += $" on the day in {table.Quoted(used.Column)}";
        }

        // A cell that names its own zone is in UTC, whatever the table's scale.
        bool IsInUtc(int row) => scale == TimeScale.Utc || OwnZone().IsMatch(table.TextAt(row, column));
        double? GpsOf(WrittenTime? time, int row) => time is { } known && !IsInUtc(row) ? scale.Correct(known.Gps) : time?.Gps;
        double?[] timesGps = [.. times.Select(GpsOf)];
        return new TimeColumn(timesGps, TimeFormat.Utc, name, times.Min(time => time?.StepSeconds) ?? 1);
    }

    public static TimeColumn ReadSecondsOfDay(InputTable table, int column)
    {
        var days = RowDays.Find(table, column);
        double? ToGps(double? seconds, int row) => seconds switch
        {
            null or < 0 => null,
            >= SampleClock.SecondsPerDay + 1 =>
                throw table.Error(row, column, "is more seconds than a day has. Check `TimeFormat`."),
            _ => days?.MidnightGps(row) + seconds ?? throw table.Error(row, column, NeedsDay),
        };

        double?[] timesGps = [.. NumberColumn.Read(table, column).Select(ToGps)];
        string day = days is null ? "" : $" in {table.Quoted(days.Column)}";
        return new TimeColumn(timesGps, TimeFormat.Sod, $"seconds of the day{day}", StepSeconds: 1);
    }

    /// <summary>Adds the time of day to whole days, if another column has it.</summary>
    public static TimeColumn WithTimeOfDay(TimeColumn days, InputTable table, Doubts doubts)
    {
        bool HasTimesOfDay(InputColumn each) =>
            TimeName().IsMatch(each.Name)
            && !OtherTimeName().IsMatch(each.Name)
            && table.Rows.Any(row => TimeOfDay().IsMatch(each.TextAt(row)));
        int column = Array.FindIndex(table.Columns, HasTimesOfDay);
        if (column < 0)
        {
            return days;
        }

        WarnOfZone(table, column, new StatedClock(table, column, typical: 0), doubts);

        // GPS time starts at this midnight, so a time on that day is its seconds.
        WrittenTime? TimeOf(int row) => NumberColumn.IsBlank(table.TextAt(row, column))
            ? null
            : UtcText.Parse($"1980-01-06 {table.TextAt(row, column)}") ?? throw table.Error(row, column, "is no time of day.");
        WrittenTime?[] times = [.. table.Rows.Select(TimeOf)];
        return days with
        {
            Gps = [.. days.Gps.Zip(times, (midnightGps, time) => midnightGps + (time?.Gps ?? 0))],
            FormatName = $"{days.FormatName} with the time of day in {table.Quoted(column)}",
            StepSeconds = times.Min(time => time?.StepSeconds) ?? days.StepSeconds,
        };
    }

    private static void WarnOfZone(InputTable table, int column, StatedClock stated, Doubts doubts)
    {
        static bool LacksOffset(string cell) => !IsMissing(cell) && !OwnZone().IsMatch(cell);
        if (stated.Zone() is { } zone && table.Rows.Any(row => LacksOffset(table.TextAt(row, column))))
        {
            doubts.Warnings.Add(
                $"The table speaks of {Spelling.Quote(zone)}, but the times in {table.Quoted(column)} are read as UTC. "
                    + "If they are local, give each its offset, as in 2015-09-14T18:50:45+09:00.");
        }
    }

    /// <summary>A repeating source is named for the day of its first burst.</summary>
    private static void WarnOfUnusedDates(InputTable table, int timeColumn, RowDays used, Doubts doubts)
    {
        if (used.Column != table.FindNames())
        {
            return;
        }

        int dates = Array.FindIndex(table.Headings, DateName().IsMatch);
        if (table.Find("mjd") is { } mjds && !used.AgreeWith(row => RowDays.GpsOfMjd(table.TextAt(row, mjds))))
        {
            dates = mjds;
        }

        if (dates >= 0 && dates != timeColumn)
        {
            doubts.Warnings.Add(
                $"Each day is taken from the name in {table.Quoted(used.Column)}, and not from {table.Quoted(dates)}. "
                    + "If that has the events' days, name it date, and write them as 2015-09-14.");
        }
    }

    private static bool IsMissing(string cell) => NumberColumn.IsBlank(cell) || IsPlaceholder(cell);

    private static bool IsPlaceholder(string cell) => NumberColumn.Parse(cell) <= 0 || EpochOrNever().IsMatch(cell);

    private static WrittenTime ReadCell(InputTable table, int row, int column, Lazy<RowDays?> days)
    {
        string text = table.TextAt(row, column);
        if (TimeOfDay().IsMatch(text))
        {
            text = $"{days.Value?.TextOf(row) ?? throw table.Error(row, column, NeedsDay)} {text}";
        }

        return UtcText.Parse(text)
            ?? throw table.Error(
                row, column, "is not a time. Write GPS seconds, an MJD, or UTC as 2015-09-14 09:50:45.4, year first.");
    }

    [GeneratedRegex(@"\A[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex("time|(?<![a-z])utc?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    /// <summary>Durations are written like times of day, and so are moments other than the event's.</summary>
    [GeneratedRegex(
        "exp(?!lo)|durat|live|dead|response|elapsed|delay|lag|integ|rise|fall|decay|total|slew|run.?time|life|sidereal|update",
        RegexOptions.IgnoreCase)]
    private static partial Regex OtherTimeName();

    [GeneratedRegex("(?<!up|vali|candi)date", RegexOptions.IgnoreCase)]
    private static partial Regex DateName();

    [GeneratedRegex(@":[0-9.]+ ?(Z|UTC?|GMT|[-+][0-9:]+)\z", RegexOptions.IgnoreCase)]
    private static partial Regex OwnZone();

    /// <summary>What a zero or a -1 becomes on the usual clocks, and what databases have for no date.</summary>
    [GeneratedRegex(
        @"\A((0000-00-00|0001-01-01|1858-11-17|1899-12-3[01]|1900-01-01|1970-01-01|1980-01-06)([T ]00:00(:00(\.0*)?)?)?"
            + @"|1969-12-31[T ]23:59:59[.0-9]*|9999-[-0-9T :.]*) ?(Z|UTC|\+00:?00)?\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex EpochOrNever();
}
