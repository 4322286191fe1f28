using System.Text.RegularExpressions;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Time;

namespace PehStream.Formats.Tables;

/// <summary>Reads times that are written as numbers, and works out what they count from their column's name and values.</summary>
internal static partial class NumericTimeColumn
{
    // 1968 to 2077. As GPS seconds, all of these would fall on one day in 1980.
    private const double FirstLikelyMjd = 40_000;
    private const double LastLikelyMjd = 80_000;

    /// <summary>The year 2036 as a spreadsheet counts days, and 1995 as an MJD.</summary>
    private const double LastSpreadsheetDay = 50_000;

    private const double MjdEpochAsJd = 2_400_000.5;
    private const double MaxMjd = 1e5;
    private const double MaxSeconds = 1e11;

    /// <summary>Keeps a Unix time within the years that a <see cref="DateTime"/> can hold.</summary>
    private const double MinUnixSeconds = -1e10;

    /// <summary>Above this, a time that is written with an exponent and a few digits is far from its true second.</summary>
    private const double MaxRoundedSeconds = 1e8;

    private static readonly string[] NotSeconds = ["date", "utc", "day", "days", "year", "years", "yr"];

    private enum Scale
    {
        /// <summary>The name says that these are not seconds, and the values are no MJDs.</summary>
        Unknown,
        JulianDate,
        Mjd,
        UnixSeconds,
        GpsSeconds,
    }

    public static (double?[] Gps, TimeFormat Format) Read(TextTable table, int column, TimeFormat? format)
    {
        double?[] values = NumberColumn.Read(table, column);
        Scale scale = ScaleOf(table, column, values, format);
        double?[] timesGps = new double?[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] is { } value)
            {
                timesGps[i] = ToGps(table, table.Rows[i], column, value, scale);
            }
        }

        return (timesGps, FormatOf(scale));
    }

    private static Scale ScaleOf(TextTable table, int column, double?[] values, TimeFormat? format)
    {
        // A format that the user gave overrules the name.
        bool NameSays(string word) => format is null && ColumnNames.Mentions(table.Columns[column], word);

        bool isGps = format == TimeFormat.Gps || NameSays("gps");
        if (NameSays("jd") || (!isGps && AreLikelyDays(values, MjdEpochAsJd)))
        {
            return Scale.JulianDate;
        }

        if (format == TimeFormat.Mjd || NameSays("mjd"))
        {
            return Scale.Mjd;
        }

        if (!isGps && AreLikelyDays(values, mjdEpoch: 0))
        {
            ThrowIfSpreadsheetDays(table, column, values);
            return Scale.Mjd;
        }

        if (NameSays("unix"))
        {
            return Scale.UnixSeconds;
        }

        return isGps || !NotSeconds.Any(NameSays) ? Scale.GpsSeconds : Scale.Unknown;
    }

    private static bool AreLikelyDays(double?[] values, double mjdEpoch) =>
        values.Min() - mjdEpoch > FirstLikelyMjd && values.Max() - mjdEpoch < LastLikelyMjd;

    private static void ThrowIfSpreadsheetDays(TextTable table, int column, double?[] values)
    {
        double? latest = values.Max();
        if (latest < LastSpreadsheetDay)
        {
            TextRow row = table.Rows[Array.IndexOf(values, latest)];
            throw table.Error(
                row, column, "could be an MJD or a spreadsheet's day number. Give `TimeFormat`, or save the dates as text.");
        }
    }

    private static TimeFormat FormatOf(Scale scale) => scale switch
    {
        Scale.JulianDate or Scale.Mjd => TimeFormat.Mjd,
        Scale.UnixSeconds => TimeFormat.Utc,
        _ => TimeFormat.Gps,
    };

    private static double ToGps(TextTable table, TextRow row, int column, double value, Scale scale)
    {
        if (scale == Scale.Unknown)
        {
            throw table.Error(row, column, "is no MJD. Write it as 2015-09-14, or give `TimeFormat` gps.");
        }

        if (scale is Scale.JulianDate or Scale.Mjd)
        {
            double mjd = scale == Scale.JulianDate ? value - MjdEpochAsJd : value;
            if (mjd is <= 0 or >= MaxMjd)
            {
                throw table.Error(row, column, "is not a Julian date. Check `TimeFormat`.");
            }

            return GpsTime.FromMjd(mjd);
        }

        if (Math.Abs(value) > MaxSeconds)
        {
            throw table.Error(row, column, "is too large for a time in seconds.");
        }

        if (value > MaxRoundedSeconds && Rounded().IsMatch(row.Cells[column]))
        {
            throw table.Error(row, column, "has lost its last digits. Save times in full.");
        }

        return scale == Scale.UnixSeconds ? UnixToGps(value) : value;
    }

    private static double UnixToGps(double unixSeconds)
    {
        DateTime utc = DateTime.UnixEpoch.AddSeconds(Math.Max(unixSeconds, MinUnixSeconds));
        return GpsTime.FromUtc(utc);
    }

    /// <summary>What a spreadsheet makes of a GPS time in a narrow column: 1.12626E+09.</summary>
    [GeneratedRegex(@"\A[0-9][.,][0-9]{1,6}[eE]")]
    private static partial Regex Rounded();
}
