using System.Globalization;
using System.Text.RegularExpressions;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Time;

namespace PehStream.Formats.Tables;

/// <summary>Reads a column of times as GPS seconds.</summary>
internal static partial class TimeColumn
{
    private const int FirstYear = 1900;
    private const int LastYear = 2200;

    /// <summary>Without a format, the column's name and values decide.</summary>
    public static (double?[] Gps, TimeFormat Format) Read(TextTable table, int column, TimeFormat? format)
    {
        bool isUtc = format == TimeFormat.Utc || (format is null && IsMostlyText(table, column));
        if (!isUtc)
        {
            return NumericTimeColumn.Read(table, column, format);
        }

        int? dateColumn = ColumnNames.Find(table.Columns, "date", "grb", "name");
        double?[] timesGps = [.. table.Rows.Select(row => ReadUtc(table, row, column, dateColumn))];
        return (timesGps, TimeFormat.Utc);
    }

    /// <summary>An ISO date, with or without a time and a zone. A leap second is second 60.</summary>
    public static double? ParseUtc(string text)
    {
        Match match = Iso().Match(text);
        if (!match.Success || LocalMinuteOf(match) is not { } localMinute)
        {
            return null;
        }

        DateTime utcMinute = localMinute.AddMinutes(-ZoneMinutesOf(match));
        double seconds = NumberColumn.Parse(match.Groups["s"].Value) ?? 0;
        int secondsInMinute = GpsTime.PrecedesLeapSecond(utcMinute.AddSeconds(59)) ? 61 : 60;
        return seconds < secondsInMinute ? GpsTime.FromUtc(utcMinute) + seconds : null;
    }

    private static bool IsMostlyText(TextTable table, int column)
    {
        string[] filled = [.. table.Rows.Select(row => row.Cells[column]).Where(cell => !NumberColumn.IsBlank(cell))];
        int texts = filled.Count(cell => !NumberColumn.IsNumber(cell));
        return 2 * texts > filled.Length;
    }

    private static double? ReadUtc(TextTable table, TextRow row, int column, int? dateColumn)
    {
        string text = row.Cells[column];
        if (NumberColumn.IsBlank(text) || NumberColumn.Parse(text) is -999)
        {
            return null;
        }

        // A time of day takes its date from another column.
        if (TimeOfDay().IsMatch(text) && dateColumn is not null)
        {
            text = $"{DateIn(row.Cells[dateColumn.Value])} {text}";
        }

        return ParseUtc(text)
            ?? throw table.Error(
                row, column, "is not a time. Write GPS seconds, an MJD, or UTC as 2015-09-14 09:50:45.4, year first.");
    }

    /// <summary>The date in a burst's name, which is YYMMDD and a letter. Any other cell is taken for a date as it is.</summary>
    private static string DateIn(string cell)
    {
        Match burst = BurstName().Match(cell);
        if (!burst.Success)
        {
            return cell;
        }

        string century = Part(burst, "y") >= 70 ? "19" : "20";
        return $"{century}{burst.Groups["y"]}-{burst.Groups["mo"]}-{burst.Groups["d"]}";
    }

    /// <summary>The time as written, without its seconds and its zone. Null if the calendar has no such minute.</summary>
    private static DateTime? LocalMinuteOf(Match match)
    {
        int year = Part(match, "y");
        int month = Part(match, "mo");
        int day = Part(match, "d");
        int hour = Part(match, "h");
        int minute = Part(match, "mi");
        if (year is < FirstYear or > LastYear || month is < 1 or > 12)
        {
            return null;
        }

        if (day < 1 || day > DateTime.DaysInMonth(year, month) || hour > 23 || minute > 59)
        {
            return null;
        }

        return new DateTime(year, month, day, hour, minute, 0, DateTimeKind.Utc);
    }

    private static int ZoneMinutesOf(Match match)
    {
        int minutes = (60 * Part(match, "zh")) + Part(match, "zm");
        return match.Groups["sign"].Value == "-" ? -minutes : minutes;
    }

    /// <summary>The number in a group, or 0 if the text leaves it out.</summary>
    private static int Part(Match match, string name)
    {
        Group group = match.Groups[name];
        return group.Success ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        @"\A(?<y>[0-9]{4})[-/.](?<mo>[0-9]{1,2})[-/.](?<d>[0-9]{1,2})"
        + @"([T ]+(?<h>[0-9]{1,2}):(?<mi>[0-9]{2})(:(?<s>[0-9]{2}([.,][0-9]*)?))?)?"
        + @" ?(Z|UTC?|GMT|(?<sign>[+-])(?<zh>[0-9]{2}):?(?<zm>[0-9]{2})?)?\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex Iso();

    [GeneratedRegex(@"\A[0-9]{1,2}:[0-9]{2}")]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"\A(GRB ?)?(?<y>[0-9]{2})(?<mo>[0-9]{2})(?<d>[0-9]{2})[A-Z]?\z", RegexOptions.IgnoreCase)]
    private static partial Regex BurstName();
}
