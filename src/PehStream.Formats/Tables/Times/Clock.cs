using PehStream.Core;
using PehStream.Formats.Catalogs;
using PehStream.Formats.Text;
using PehStream.Formats.Time;

namespace PehStream.Formats.Tables.Times;

/// <summary>A way to write times as numbers.</summary>
/// <param name="Name">As a message says it.</param>
/// <param name="Format">Null for one that only a file can state.</param>
/// <param name="UnitSeconds">How long it takes to count by one.</param>
/// <param name="ToGps">Null for a number that is no time on this clock.</param>
internal sealed record Clock(string Name, TimeFormat? Format, double UnitSeconds, Func<double, double?> ToGps)
{
    public const double MjdEpochAsJd = 2_400_000.5;
    public const double UnixEpochAsMjd = 40_587;

    /// <summary>The year 1968.</summary>
    public const double FirstLikelyMjd = 40_000;

    /// <summary>Surveys are simulated in MJDs for decades to come, and no other clock has such numbers.</summary>
    public const double LastLikelyMjd = 80_000;

    private const double Day = SampleClock.SecondsPerDay;

    /// <summary>The year 2132.</summary>
    private const double MaxMjd = 1e5;

    /// <summary>Three thousand years.</summary>
    private const double MaxSeconds = 1e11;

    public static Clock Gps { get; } = Counting("GPS seconds", TimeFormat.Gps, originGps: 0, unitSeconds: 1);

    public static Clock Mjd { get; } = DaysSince("MJD", TimeFormat.Mjd, originMjd: 0);

    public static Clock Jd { get; } = DaysSince("Julian dates", TimeFormat.Jd, -MjdEpochAsJd);

    public static Clock Tjd { get; } = DaysSince("truncated Julian dates", TimeFormat.Tjd, originMjd: 40_000);

    public static Clock Excel { get; } = DaysSince("a spreadsheet's day numbers", TimeFormat.Excel, originMjd: 15_018);

    public static Clock Fermi { get; } =
        Counting("seconds since 2001", TimeFormat.Fermi, GpsTime.FromMjd(51_910), unitSeconds: 1);

    public static Clock Year { get; } =
        new("decimal years", TimeFormat.Year, SampleClock.SecondsPerYear, FromYear) { FollowsCalendar = true };

    public static Clock JulianYear { get; } =
        new("Julian years", TimeFormat.Jyear, SampleClock.SecondsPerYear, FromJulianYear) { FollowsCalendar = true };

    /// <summary>Whether it counts from an unknown start, so that its times have no dates.</summary>
    public bool IsRelative { get; private init; }

    /// <summary>Whether it counts days or years of the calendar, which a file may give in another time scale than UTC.</summary>
    public bool FollowsCalendar { get; private init; }

    /// <summary>Some formats come in several sizes, which a typical value tells apart.</summary>
    public static Clock Of(TimeFormat format, double typical) => format switch
    {
        TimeFormat.Mjd => typical > MjdEpochAsJd ? Jd : Mjd,
        TimeFormat.Jd => Jd,
        TimeFormat.Tjd => Tjd,
        TimeFormat.Unix => Unix(typical),
        TimeFormat.Year => Year,
        TimeFormat.Jyear => JulianYear,
        TimeFormat.Yyyymmdd or TimeFormat.Utc => Digits(typical),
        TimeFormat.Fermi => Fermi,
        TimeFormat.Excel => Excel,
        TimeFormat.Days => Relative(Day),
        _ => Gps,
    };

    public static Clock Counting(string name, TimeFormat? format, double originGps, double unitSeconds)
    {
        double? ToGps(double value) => Math.Abs(value * unitSeconds) <= MaxSeconds ? originGps + (value * unitSeconds) : null;
        return new Clock(name, format, unitSeconds, ToGps);
    }

    public static Clock DaysSince(string name, TimeFormat? format, double originMjd) =>
        new(name, format, Day, days => originMjd + days is > 0 and < MaxMjd ? GpsTime.FromMjd(originMjd + days) : null)
        {
            FollowsCalendar = true,
        };

    public static Clock Relative(double unitSeconds)
    {
        string steps = unitSeconds switch { 1 => "seconds", Day => "days", _ => $"steps of {Numbers.Exact(unitSeconds)} s" };
        TimeFormat? format = unitSeconds switch { 1 => TimeFormat.Gps, Day => TimeFormat.Days, _ => null };
        return Counting($"{steps} from an unknown start", format, originGps: 0, unitSeconds) with { IsRelative = true };
    }

    /// <summary>Since 1973, the same date has three more digits in each finer unit.</summary>
    private static Clock Unix(double typical)
    {
        (string unit, double perSecond) = typical switch
        {
            < 1e11 => ("seconds", 1.0),
            < 1e14 => ("milliseconds", 1e3),
            < 1e17 => ("microseconds", 1e6),
            _ => ("nanoseconds", 1e9),
        };
        double? ToGps(double value) =>
            value / perSecond is var seconds and > -1e10 and < MaxSeconds
                ? GpsTime.FromUtc(DateTime.UnixEpoch.AddSeconds(seconds))
                : null;
        return new Clock($"Unix {unit}", TimeFormat.Unix, 1 / perSecond, ToGps);
    }

    private static Clock Digits(double typical) => typical > 1e13
        ? new Clock("YYYYMMDDhhmmss", TimeFormat.Yyyymmdd, UnitSeconds: 1, FromDateAndTime)
        : new Clock(typical < 1e6 ? "YYMMDD" : "YYYYMMDD", TimeFormat.Yyyymmdd, Day, FromDate);

    private static double? FromDate(double value)
    {
        int digits = (int)Math.Clamp(value, 0, int.MaxValue);
        DateTime? day = UtcText.DayOf(UtcText.FullYear(digits / 10_000), digits / 100 % 100, digits % 100);
        return day is null ? null : GpsTime.FromUtc(day.Value) + ((value - digits) * Day);
    }

    private static double? FromDateAndTime(double value)
    {
        double date = Math.Floor(value / 1e6);
        double time = value - (date * 1e6);
        (double hours, double minutes, double seconds) = (Math.Floor(time / 10_000), Math.Floor(time / 100) % 100, time % 100);
        return hours < 24 && minutes < 60 && seconds < 61 ? FromDate(date) + (3600 * hours) + (60 * minutes) + seconds : null;
    }

    /// <summary>Each has 365.25 days, and 2000.0 is the noon of that year's first day.</summary>
    private static double? FromJulianYear(double value) => Mjd.ToGps(51_544.5 + (365.25 * (value - 2000)));

    /// <summary>The fraction is of that year's own length, as in Astropy.</summary>
    private static double? FromYear(double value)
    {
        int year = (int)Math.Clamp(value, 0, 9999);
        if (UtcText.DayOf(year, 1, 1) is not { } newYear)
        {
            return null;
        }

        int days = DateTime.IsLeapYear(year) ? 366 : 365;
        return GpsTime.FromMjd(GpsTime.ToMjd(newYear) + ((value - year) * days));
    }
}
