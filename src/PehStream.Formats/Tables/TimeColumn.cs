using System.Globalization;
using System.Text.RegularExpressions;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Time;

namespace PehStream.Formats.Tables;

/// <summary>Reads a column of times as GPS seconds.</summary>
internal static partial class TimeColumn
{
    /// <summary>1968 to 2077. As GPS seconds, all of these would fall on one day in 1980.</summary>
    private const double FirstMjd = 40_000, LastMjd = 80_000;
    /// <summary>The year 2036 as a spreadsheet counts days, and 1995 as an MJD.</summary>
    private const double LastSpreadsheetDay = 50_000;

    private const double MjdAsJd = 2_400_000.5;

    private static readonly string[] NotSeconds = ["date", "utc", "day", "days", "year", "years", "yr"];

    /// <summary>Without a format, the column's name and values decide.</summary>
    public static (double?[] Gps, TimeFormat Format) Read(TextTable table, int column, TimeFormat? format)
    {
        string name = table.Columns[column];
        string[] filled = [.. table.Rows.Select(row => row.Cells[column]).Where(cell => !NumberColumn.IsBlank(cell))];
        if (format == TimeFormat.Utc
            || (format is null && 2 * filled.Count(cell => NumberColumn.Parse(cell) is null) > filled.Length))
        {
            int? dates = ColumnNames.Find(table.Columns, "date", "grb", "name");
            return ([.. table.Rows.Select(row => ReadUtc(table, row, column, dates))], TimeFormat.Utc);
        }

        double?[] values = NumberColumn.Read(table, column);
        bool Says(string word) => format is null && ColumnNames.Mentions(name, word);
        bool isJd =
            format != TimeFormat.Gps && !Says("gps") && values.Min() - MjdAsJd > FirstMjd && values.Max() - MjdAsJd < LastMjd;
        bool isMjd = format == TimeFormat.Mjd || isJd || Says("mjd") || Says("jd")
            || (format is null && !Says("gps") && LooksLikeMjd(table, column, values));
        (double offset, bool isUnix) = (isJd || Says("jd") ? MjdAsJd : 0, Says("unix"));
        bool isSeconds = isUnix || Says("gps") || !NotSeconds.Any(Says);
        double ToGps(TextRow row, double value) => value switch
        {
            _ when isMjd && value - offset is > 0 and < 1e5 => GpsTime.FromMjd(value - offset),
            _ when isMjd => throw table.Error(row, column, "is not a Julian date. Check `TimeFormat`."),
            _ when !isSeconds => throw table.Error(row, column, "is no MJD. Write it as 2015-09-14, or give `TimeFormat` gps."),
            < -1e11 or > 1e11 => throw table.Error(row, column, "is too large for a time in seconds."),
            > 1e8 when Rounded().IsMatch(row.Cells[column]) =>
                throw table.Error(row, column, "has lost its last digits. Save times in full."),
            _ => isUnix ? GpsTime.FromUtc(DateTime.UnixEpoch.AddSeconds(Math.Max(value, -1e10))) : value,
        };
        return (
            [.. table.Rows.Zip(values, (row, value) => value is null ? (double?)null : ToGps(row, value.Value))],
            isMjd ? TimeFormat.Mjd : isUnix ? TimeFormat.Utc : TimeFormat.Gps);
    }

    /// <summary>An ISO date, with or without a time and a zone. A leap second is second 60.</summary>
    public static double? ParseUtc(string text)
    {
        Match match = Iso().Match(text);
        int Part(string name) =>
            match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        if (!match.Success
            || Part("y") is < 1900 or > 2200
            || Part("mo") is < 1 or > 12
            || Part("d") < 1
            || Part("d") > DateTime.DaysInMonth(Part("y"), Part("mo"))
            || Part("h") > 23
            || Part("mi") > 59)
        {
            return null;
        }

        int zoneMinutes = (match.Groups["sign"].Value == "-" ? -1 : 1) * ((60 * Part("zh")) + Part("zm"));
        DateTime minute = new DateTime(Part("y"), Part("mo"), Part("d"), Part("h"), Part("mi"), 0, DateTimeKind.Utc).AddMinutes(
            -zoneMinutes);
        double seconds = NumberColumn.Parse(match.Groups["s"].Value) ?? 0;
        return seconds < (GpsTime.PrecedesLeapSecond(minute.AddSeconds(59)) ? 61 : 60) ? GpsTime.FromUtc(minute) + seconds : null;
    }

    private static bool LooksLikeMjd(TextTable table, int column, double?[] values)
    {
        bool fits = values.Min() > FirstMjd && values.Max() < LastMjd;
        return fits && values.Max() < LastSpreadsheetDay
            ? throw table.Error(
                table.Rows[Array.IndexOf(values, values.Max())],
                column,
                "could be an MJD or a spreadsheet's day number. Give `TimeFormat`, or save the dates as text.")
            : fits;
    }

    private static double? ReadUtc(TextTable table, TextRow row, int column, int? dates)
    {
        string text = row.Cells[column];
        if (NumberColumn.IsBlank(text) || NumberColumn.Parse(text) is -999)
        {
            return null;
        }

        // A time of day takes its date from another column, or from a burst's name, which is YYMMDD and a letter.
        if (TimeOfDay().IsMatch(text) && dates is { } other)
        {
            text = BurstName().Match(row.Cells[other]) is { Success: true, Groups: var date }
                ? $"{(date["y"].Value[0] >= '7' ? 19 : 20)}{date["y"]}-{date["mo"]}-{date["d"]} {text}"
                : $"{row.Cells[other]} {text}";
        }

        return ParseUtc(text)
            ?? throw table.Error(
                row, column, "is not a time. Write GPS seconds, an MJD, or UTC as 2015-09-14 09:50:45.4, year first.");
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

    /// <summary>What a spreadsheet makes of a GPS time in a narrow column: 1.12626E+09.</summary>
    [GeneratedRegex(@"\A[0-9][.,][0-9]{1,6}[eE]")]
    private static partial Regex Rounded();
}
